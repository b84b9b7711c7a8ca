/** What the dense and the sparse engine share: the basis, packed vectors and their contract. */
package dev.stirrup.lu.basis;
