/** LU factorization of a square matrix with column replacement; start at {@link BasisLu}. */
package dev.stirrup.lu;
