/** Sparse factorization, solves that follow the nonzeros, and Forrest-Tomlin updates. */
package dev.stirrup.lu.sparse;
