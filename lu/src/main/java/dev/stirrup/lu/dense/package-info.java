/** Blocked dense factorization and Bartels-Golub updates. */
package dev.stirrup.lu.dense;
