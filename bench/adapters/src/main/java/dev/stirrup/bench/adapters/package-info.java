/** The adapters inside real clients, against the solvers of their hosts. */
package dev.stirrup.bench.adapters;
