/** The adjacency graph that every ordering works on. */
package dev.stirrup.symbolic.graph;
