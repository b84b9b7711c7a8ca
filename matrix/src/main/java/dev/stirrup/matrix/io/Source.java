package dev.stirrup.matrix.io;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/**
 * A named stream whose first bytes can be looked at before it is read. It never seeks, so pipes
 * work, and it never closes the stream under it.
 */
final class Source extends InputStream {
  /** Holds a tar header, or the header lines of any text format. */
  private static final int HEAD_BYTES = 4096;

  private static final long UNBOUNDED = Long.MAX_VALUE;

  private final InputStream in;
  private final String name;
  private final byte[] head;
  private final boolean bounded;
  private int position;
  private long remaining;

  Source(InputStream in, String name) throws IOException {
    this(in, name, UNBOUNDED);
  }

  /** Takes exactly the next {@code length} bytes of a stream. */
  Source(InputStream in, String name, long length) throws IOException {
    this.in = in;
    this.name = name;
    byte[] first = new byte[(int) Math.min(HEAD_BYTES, length)];
    head = Arrays.copyOf(first, in.readNBytes(first, 0, first.length));
    bounded = length != UNBOUNDED;
    // A terminal reports its end only once.
    remaining = bounded || head.length == first.length ? length - head.length : 0;
  }

  String name() {
    return name;
  }

  Place place() {
    return new Place(name, 0);
  }

  /** Returns the first bytes, one character for each. */
  String head() {
    return new String(head, StandardCharsets.ISO_8859_1);
  }

  boolean startsWith(String magic) {
    return head().startsWith(magic);
  }

  /** Reads to the end, which is where a compressed stream verifies its checksum. */
  void drain() throws IOException {
    transferTo(OutputStream.nullOutputStream());
  }

  /** Fills an array. */
  void readFully(byte[] into, int length) throws IOException {
    if (readNBytes(into, 0, length) < length) {
      throw new EOFException();
    }
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 1 ? one[0] & 0xff : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (position < head.length || length == 0) {
      int count = Math.min(length, head.length - position);
      System.arraycopy(head, position, into, offset, count);
      position += count;
      return count;
    }
    if (remaining == 0) {
      return -1;
    }
    int count = in.read(into, offset, (int) Math.min(length, remaining));
    if (count < 0 && bounded) {
      throw new EOFException();
    }
    remaining = count < 0 ? 0 : remaining - count;
    return count;
  }

  /** Is positive until the end was seen: some JDKs look for a further gzip member only then. */
  @Override
  public int available() {
    return position < head.length || remaining > 0 ? 1 : 0;
  }
}
