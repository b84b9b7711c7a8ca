module example {
  requires dev.stirrup.lu;
  requires dev.stirrup.solve;
}
