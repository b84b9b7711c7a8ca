/** The benchmark command and the options that its suites share. */
@NullMarked
package dev.stirrup.bench;

import org.jspecify.annotations.NullMarked;
