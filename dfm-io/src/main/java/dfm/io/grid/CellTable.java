package dfm.io.grid;

import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Texts in the order in which they were added, in little more memory than a file needs for them.
 *
 * <p>Each has a code of four bytes. A date or a key, which a long table repeats millions of times, is kept once as a word, and
 * its code is that word's number. Other short Latin texts lie in pages of bytes behind their length, and their code is the
 * complement of their place.
 */
final class CellTable {
    private static final int PAGE_BITS = 14;
    private static final int PAGE = 1 << PAGE_BITS;

    /** Texts start at multiples of this many bytes, so that a code reaches 8 GB of them. */
    private static final int ALIGNMENT = 4;

    private static final int LARGEST_BYTE = 0xff;

    /** Enough for the keys of a million series and their dates. Beyond it, texts are unlikely to repeat. */
    private static final int MOST_SHARED = 1 << 21;

    /** A word that is not found after so many slots is not shared, so texts with equal hashes cost no more than others. */
    private static final int MOST_PROBES = 16;

    /** Dates and keys stand in the first columns. Further right, sharing would cost time and save nothing. */
    private static final int KEY_COLUMNS = 32;

    /** The last shared word of each of those columns. */
    private final int[] above = new int[KEY_COLUMNS];

    private final List<String> words = new ArrayList<>(List.of(""));

    /** A hash table of the shared words' numbers, with linear probing. 0 marks a free slot. */
    private int[] slots = new int[1 << 8];

    private int[][] codes = new int[1][];
    private byte[][] pages = new byte[1][];
    private int size;
    private int nextPlace;
    private long wordBytes;

    int size() {
        return size;
    }

    /** Returns roughly the memory that the texts take. */
    long bytes() {
        return (long) Integer.BYTES * size + (long) ALIGNMENT * nextPlace + wordBytes;
    }

    String get(int index) {
        int code = codes[index >>> PAGE_BITS][index % PAGE];
        if (code >= 0) {
            return words.get(code);
        }
        byte[] page = pages[~code >>> PAGE_BITS];
        int start = ALIGNMENT * (~code % PAGE);
        return new String(page, start + 1, page[start] & LARGEST_BYTE, StandardCharsets.ISO_8859_1);
    }

    /** Drops the texts from an index on. */
    void truncate(int count) {
        size = count;
    }

    /** Adds the text of a cell in some column. */
    void add(char[] buffer, int from, int length, int column) {
        int hash = 0;
        int allBits = 0;
        boolean decimal = true;
        for (int k = from; k < from + length; k++) {
            char c = buffer[k];
            hash = 31 * hash + c;
            allBits |= c;
            decimal &= (c >= '0' && c <= '9') || c == '.' || (c == '-' && k == from);
        }
        int code;
        if (length == 0) {
            code = 0;
        } else if (column < KEY_COLUMNS && !decimal && words.size() < MOST_SHARED) {
            code = share(buffer, from, length, hash, above[column]);
            above[column] = code;
        } else if (length <= LARGEST_BYTE && allBits <= LARGEST_BYTE && nextPlace < Integer.MAX_VALUE - 2 * PAGE) {
            code = ~pack(buffer, from, length);
        } else {
            code = keep(buffer, from, length);
        }
        append(code);
    }

    private void append(int code) {
        int page = size >>> PAGE_BITS;
        if (page == codes.length) {
            codes = Arrays.copyOf(codes, 2 * page);
        }
        if (codes[page] == null) {
            codes[page] = new int[PAGE];
        }
        codes[page][size++ % PAGE] = code;
    }

    private int pack(char[] buffer, int from, int length) {
        int places = length / ALIGNMENT + 1;
        int room = PAGE - nextPlace % PAGE;
        int place = places <= room ? nextPlace : nextPlace + room;
        nextPlace = place + places;
        int number = place >>> PAGE_BITS;
        if (number == pages.length) {
            pages = Arrays.copyOf(pages, 2 * number);
        }
        if (pages[number] == null) {
            pages[number] = new byte[ALIGNMENT * PAGE];
        }
        byte[] page = pages[number];
        int start = ALIGNMENT * (place % PAGE);
        page[start] = (byte) length;
        for (int k = 0; k < length; k++) {
            page[start + 1 + k] = (byte) buffer[from + k];
        }
        return place;
    }

    private int keep(char[] buffer, int from, int length) {
        words.add(new String(buffer, from, length));
        wordBytes += 48 + length; // A string's headers and the reference to it
        return words.size() - 1;
    }

    private int share(char[] buffer, int from, int length, int hash, int previous) {
        // In a sorted table a word is the one above it, or the one that first followed that. Both are still in the
        // cache.
        for (int word = previous; word < Math.min(previous + 2, words.size()); word++) {
            if (equals(words.get(word), buffer, from, length)) {
                return word;
            }
        }
        if (2 * words.size() > slots.length) {
            growSlots();
        }
        for (int probe = 0; probe < MOST_PROBES; probe++) {
            int slot = slot(hash, probe);
            if (slots[slot] == 0) {
                slots[slot] = keep(buffer, from, length);
                return slots[slot];
            } else if (equals(words.get(slots[slot]), buffer, from, length)) {
                return slots[slot];
            }
        }
        return keep(buffer, from, length);
    }

    /** Scatters by the golden ratio, since keys such as s1, s2 and s3 have neighbouring hashes. */
    private int slot(int hash, int probe) {
        return (((hash * 0x9E3779B9) >>> (Integer.numberOfLeadingZeros(slots.length) + 1)) + probe)
                & (slots.length - 1);
    }

    private void growSlots() {
        int[] known = slots;
        slots = new int[Integer.highestOneBit(4 * words.size())];
        for (int word : known) {
            for (int probe = 0; word != 0 && probe < MOST_PROBES; probe++) {
                int slot = slot(words.get(word).hashCode(), probe);
                if (slots[slot] == 0) {
                    slots[slot] = word;
                    break;
                }
            }
        }
    }

    private static boolean equals(String word, char[] buffer, int from, int length) {
        if (word.length() != length) {
            return false;
        }
        for (int k = 0; k < length; k++) {
            if (word.charAt(k) != buffer[from + k]) {
                return false;
            }
        }
        return true;
    }
}
