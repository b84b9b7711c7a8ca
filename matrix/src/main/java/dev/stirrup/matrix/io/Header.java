package dev.stirrup.matrix.io;

import java.util.ArrayList;
import java.util.List;

/** What a file says about its matrix, and remarks on how it was read. */
record Header(
    Place place, FileFormat format, Symmetry symmetry, boolean pattern, List<String> notes) {
  Header(Place place, FileFormat format, Symmetry symmetry, boolean pattern) {
    this(place, format, symmetry, pattern, List.of());
  }

  Header withNote(String note) {
    var all = new ArrayList<>(notes);
    all.add(note);
    return new Header(place, format, symmetry, pattern, List.copyOf(all));
  }
}
