package dev.stirrup.symbolic.dissection;

import dev.stirrup.symbolic.graph.Graph;

/**
 * A connected part of the graph that waits to be dissected.
 *
 * @param graph the part alone, numbered breadth first
 * @param label the number of each of its vertices in the whole graph
 * @param offset the first of the positions that it fills in the ordering
 * @param lead how the bisections above it went: see {@link Bisection#lead}
 */
record Piece(Graph graph, int[] label, int offset, int lead) {}
