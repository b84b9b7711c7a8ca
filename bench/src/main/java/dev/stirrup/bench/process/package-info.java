/** Child JVMs and the state that a measurement finds them in. */
@NullMarked
package dev.stirrup.bench.process;

import org.jspecify.annotations.NullMarked;
