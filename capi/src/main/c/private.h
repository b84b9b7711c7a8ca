/* What libstirrup.so exports for the plug-in alone. It is no part of the API, and may change. */
#ifndef STIRRUP_PRIVATE_H
#define STIRRUP_PRIVATE_H

#include "stirrup.h"

/* Makes a solver from the library's preset for interior-point methods, with this threshold. */
int stirrup_private_interior_point(double threshold, stirrup_solver **solver);

#endif
