/** Tests from outside: of the built jars, the launcher and the manual. */
package dev.stirrup.acceptance;
