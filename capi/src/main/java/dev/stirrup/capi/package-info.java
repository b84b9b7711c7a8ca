/**
 * Serves the functions of {@code stirrup.h}: reads their arguments from the caller's memory, calls
 * the library's public API, and writes the results back. No algorithm belongs here.
 *
 * <p>To add a function, declare it in the header, forward it in {@code functions.c}, and name its
 * method in {@code Functions}.
 */
package dev.stirrup.capi;
