/**
 * Proofs of inertia: shifted factorizations with a rigorous bound on their residual, and exact
 * elimination. The theorem and every term of the bound are in docs/inertia.md.
 */
package dev.stirrup.solve.proof;
