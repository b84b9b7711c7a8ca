/**
 * The command line: a class for each command, the groups of options that they share, and the report
 * that they fill. Nothing numerical belongs here.
 */
package dev.stirrup.cli;
