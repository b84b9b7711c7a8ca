package dev.stirrup.matrix.io;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.nio.file.attribute.PosixFileAttributeView;
import java.util.Locale;
import java.util.zip.GZIPOutputStream;

/** Writes a file beside its target and renames it, so that nobody ever sees half of one. */
final class AtomicOutput {
  /** As many symbolic links in a row as Linux follows. */
  private static final int MAX_LINKS = 40;

  private static final int DEFLATER_BYTES = 1 << 16;

  private AtomicOutput() {}

  static void write(Path path, MatrixFiles.Content content) throws MatrixFileException {
    var place = new Place(path.toString(), 0);
    boolean gzip = path.toString().toLowerCase(Locale.ROOT).endsWith(".gz");
    try {
      if (Files.isDirectory(path)) {
        throw place.error("this is a folder, not a file");
      }
      Path target = followLinks(path, place);
      if (isDescriptor(target) || (Files.exists(target) && !Files.isRegularFile(target))) {
        // A rename would put a file in the place of the device or the pipe.
        try (var out =
            Files.newOutputStream(path, StandardOpenOption.WRITE, StandardOpenOption.APPEND)) {
          send(content, out, gzip);
        }
      } else {
        replace(target, content, gzip);
      }
    } catch (IOException e) {
      throw Messages.failure(place.file(), 0, e);
    }
  }

  /** Finds the file that a link leads to, even if it does not exist yet. */
  private static Path followLinks(Path path, Place place) throws IOException {
    Path target = path.toAbsolutePath();
    for (int links = 0; Files.isSymbolicLink(target) && !isDescriptor(target); links++) {
      if (links == MAX_LINKS) {
        throw place.error("its symbolic links form a loop");
      }
      target = target.resolveSibling(Files.readSymbolicLink(target));
    }
    return target;
  }

  /**
   * Recognises where /dev/stdout leads: a file that is already open, and must stay the same one.
   */
  private static boolean isDescriptor(Path target) throws IOException {
    Path folder = target.getParent();
    if (folder == null || !folder.endsWith("fd")) {
      return false;
    }
    Path real = folder.toRealPath();
    return real.startsWith("/proc") || real.startsWith("/dev/fd");
  }

  private static void replace(Path target, MatrixFiles.Content content, boolean gzip)
      throws IOException {
    boolean exists = Files.exists(target);
    if (exists && !Files.isWritable(target)) {
      throw new AccessDeniedException(target.toString());
    }
    Path temporary = createSibling(target);
    boolean moved = false;
    try {
      try (var channel = FileChannel.open(temporary, StandardOpenOption.WRITE)) {
        var posix = Files.getFileAttributeView(target, PosixFileAttributeView.class);
        if (exists && posix != null) {
          Files.setPosixFilePermissions(temporary, posix.readAttributes().permissions());
        }
        send(content, Channels.newOutputStream(channel), gzip);
        channel.force(false);
      }
      Files.move(temporary, target, StandardCopyOption.ATOMIC_MOVE);
      moved = true;
    } finally {
      if (!moved) {
        Files.deleteIfExists(temporary);
      }
    }
  }

  /** Unlike {@code Files.createTempFile}, gives the permissions of an ordinary new file. */
  private static Path createSibling(Path target) throws IOException {
    long attempt = 0;
    while (true) {
      Path sibling = target.resolveSibling(".stirrup-" + attempt + ".tmp");
      try {
        return Files.createFile(sibling);
      } catch (FileAlreadyExistsException taken) {
        attempt++;
      }
    }
  }

  private static void send(MatrixFiles.Content content, OutputStream out, boolean gzip)
      throws IOException {
    if (!gzip) {
      content.writeTo(new LeftOpen(out));
      return;
    }
    try (var zipped = new GZIPOutputStream(new LeftOpen(out), DEFLATER_BYTES)) {
      content.writeTo(new LeftOpen(zipped));
    }
  }

  /** Shields a stream from being closed before its file is forced to the disk. */
  private static final class LeftOpen extends OutputStream {
    private final OutputStream out;

    LeftOpen(OutputStream out) {
      this.out = out;
    }

    @Override
    public void write(int b) throws IOException {
      out.write(b);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      out.write(bytes, offset, length);
    }
  }
}
