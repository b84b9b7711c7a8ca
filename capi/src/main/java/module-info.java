/** The Java side of the C library. It exports nothing: C finds its one door through JNI. */
@org.jspecify.annotations.NullMarked
module dev.stirrup.capi {
  requires static org.jspecify;
  requires dev.stirrup.lu;
  requires dev.stirrup.solve;
}
