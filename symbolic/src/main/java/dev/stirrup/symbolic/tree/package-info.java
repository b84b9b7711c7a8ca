/** What an elimination order implies: its tree, the column counts of L and their totals. */
package dev.stirrup.symbolic.tree;
