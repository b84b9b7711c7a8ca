/**
 * Dense kernels on raw addresses, for the sibling modules. Nothing here checks bounds.
 *
 * <p>{@code Products}, {@code Tiles} and {@code Columns} are the only code with a vector and a
 * scalar form. Every blocked algorithm is written once on top of them, with block sizes that are
 * constants, so the bits do not depend on which form runs.
 */
package dev.stirrup.kernels.internal;
