package dev.stirrup.capi;

/** A dense argument, as a pointer and a leading dimension, with a packed copy that is reused. */
final class Columns {
  private double[] packed = {};
  private long address;
  private long stride;
  private int rows;
  private int count;

  /** Takes the two arguments, and returns room for the columns, {@code rowCount} apart. */
  double[] take(Call call, String name, String strideName, int rowCount, int columnCount) {
    int length =
        Native.length("the number of entries in the columns", (long) rowCount * columnCount);
    address = call.array(name, length);
    stride = call.stride(strideName, rowCount);
    rows = rowCount;
    count = length == 0 ? 0 : columnCount;
    if (packed.length < length) {
      packed = new double[length];
    }
    return packed;
  }

  /** Takes the two arguments, and returns a packed copy of the caller's columns. */
  double[] read(Call call, String name, String strideName, int rowCount, int columnCount) {
    take(call, name, strideName, rowCount, columnCount);
    for (int j = 0; j < count; j++) {
      Native.read(address + j * stride * Double.BYTES, packed, j * rows, rows);
    }
    return packed;
  }

  /** Writes packed columns to the place that was taken last, and returns success. */
  int write(double[] columns) {
    for (int j = 0; j < count; j++) {
      Native.write(address + j * stride * Double.BYTES, columns, j * rows, rows);
    }
    return Status.SUCCESS;
  }
}
