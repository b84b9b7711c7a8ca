/** Ownership of off-heap memory and unchecked access to it. Internal to Stirrup. */
package dev.stirrup.memory;
