/** Refactorization with a fixed pattern and the pivot sequence of an earlier factorization. */
package dev.stirrup.lu.kept;
