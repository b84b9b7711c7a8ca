package dev.stirrup.capi;

import java.util.Arrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * An object that C holds by a token. The token's low half is its slot in a table and its high half
 * a serial number, so a token that was freed finds nothing even after its slot is used again.
 */
abstract class Handle {
  private static final int IDLE = 0;
  private static final int BUSY = 1;
  private static final int FREED = 2;

  /** The slots in use, and the lock for changes to the table. */
  private static final BitSet USED = new BitSet();

  private static volatile @Nullable Handle[] table = new Handle[64];
  private static long serial;

  private final AtomicInteger state = new AtomicInteger();
  private long token;

  /** Frees what the object holds, or throws and leaves it usable. */
  void close() {}

  /** Enters the table, and returns the token. */
  final long register() {
    synchronized (USED) {
      int slot = USED.nextClearBit(0);
      @Nullable Handle[] slots = table;
      slots = slot < slots.length ? slots : Arrays.copyOf(slots, 2 * slot);
      USED.set(slot);
      serial = serial % Integer.MAX_VALUE + 1;
      token = serial << Integer.SIZE | slot;
      slots[slot] = this;
      table = slots;
      return token;
    }
  }

  static <T extends Handle> T find(String name, long token, Class<T> type) {
    @Nullable Handle[] slots = table;
    int slot = (int) token;
    Handle found = slot >= 0 && slot < slots.length ? slots[slot] : null;
    if (found == null || found.token != token) {
      throw refusal(name, token == 0 ? " is NULL" : " was freed, or is not a handle");
    } else if (!type.isInstance(found)) {
      throw refusal(name, " is a handle of another type");
    }
    return type.cast(found);
  }

  final void acquire(String name) {
    int seen = state.compareAndExchange(IDLE, BUSY);
    if (seen == BUSY) {
      throw new Status.Refusal(Status.ERROR_BUSY, name + " is in use by another call");
    } else if (seen == FREED) {
      throw refusal(name, " was freed");
    }
  }

  final void release() {
    state.setRelease(IDLE);
  }

  /** Closes an object that has been acquired, and takes it out of the table. */
  final void free() {
    close();
    state.set(FREED);
    synchronized (USED) {
      table[(int) token] = null;
      USED.clear((int) token);
    }
  }

  private static Status.Refusal refusal(String name, String fault) {
    return new Status.Refusal(Status.ERROR_HANDLE, name + fault);
  }
}
