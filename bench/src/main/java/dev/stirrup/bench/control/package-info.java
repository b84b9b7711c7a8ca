/** What control and trading loops pay: small systems, batches, changes and the inverse. */
package dev.stirrup.bench.control;
