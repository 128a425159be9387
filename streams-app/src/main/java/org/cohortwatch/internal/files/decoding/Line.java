package org.cohortwatch.internal.files.decoding;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;

/**
 * One row of a file.
 *
 * @param number the line on which it starts, or its row in a workbook, from 1
 * @param cells the texts of its cells, without spaces around them
 * @param origins the column of the file that each cell came from; empty if none has moved
 */
public record Line(long number, List<String> cells, List<Integer> origins) {

  public Line(long number, List<String> cells) {
    this(number, cells, List.of());
  }

  public Line with(List<String> others) {
    return new Line(number, others, origins);
  }

  /** Returns the row with each cell changed, given its column and its text. */
  public Line map(BiFunction<Integer, String, String> change) {
    return with(IntStream.range(0, cells.size()).mapToObj(i -> change.apply(i, cell(i))).toList());
  }

  /** Returns a row of a long table: some columns, the labels of some amounts, and those amounts. */
  public Line unpivot(List<Integer> kept, List<String> labels, int... amounts) {
    List<Integer> columns = new ArrayList<>(kept);
    columns.addAll(Collections.nCopies(labels.size(), amounts[0]));
    Arrays.stream(amounts).forEach(columns::add);
    List<String> flat = new ArrayList<>(columns.size());
    columns.forEach(column -> flat.add(cell(column)));
    Collections.copy(flat.subList(kept.size(), flat.size()), labels);
    return new Line(number, flat, columns);
  }

  /** Returns a cell, which is empty if the row has none at that index. */
  public String cell(int index) {
    return index >= 0 && index < cells.size() ? cells.get(index) : "";
  }

  /** Counts the cells up to the last one that holds something. */
  public int width() {
    int width = cells.size();
    while (width > 0 && cells.get(width - 1).isEmpty()) {
      width--;
    }
    return width;
  }

  public List<String> filled() {
    return cells.stream().filter(cell -> !cell.isEmpty()).toList();
  }

  /** Drops spaces of every kind, NULs and stray byte-order marks from both ends of a cell. */
  static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isPadding(text.charAt(from))) {
      from++;
    }
    while (to > from && isPadding(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isPadding(char sign) {
    return sign < 127
        ? sign <= ' ' && sign != '\033'
        : Character.isSpaceChar(sign) || sign == '\ufeff' || sign == '\u200b';
  }
}
