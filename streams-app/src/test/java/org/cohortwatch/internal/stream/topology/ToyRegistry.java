package org.cohortwatch.internal.stream.topology;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * A small registry without noise: ages 40-59, a rate that doubles at 50, and perhaps a rise of 50%
 * in the cohorts 1950-53.
 */
public record ToyRegistry(String stratum, int firstYear, int riseYear) {

  public static final int NEVER = 9999;

  /** One age in one year. */
  public record Cell(int age, int year, double cases, double personYears) {
    public int cohort() {
      return year - age;
    }
  }

  public static ToyRegistry quiet(String stratum) {
    return new ToyRegistry(stratum, 1990, NEVER);
  }

  /** Returns the cells of some years, sorted by date of birth. */
  public List<Cell> cells(int from, int through) {
    List<Cell> cells = new ArrayList<>();
    for (int year = from; year <= through; year++) {
      for (int age = 40; age < 60; age++) {
        boolean raised = year >= riseYear && year - age >= 1950 && year - age < 1954;
        cells.add(new Cell(age, year, (age < 50 ? 200 : 400) * (raised ? 1.5 : 1), 1e5));
      }
    }
    cells.sort(Comparator.comparingInt(Cell::cohort));
    return cells;
  }

  public Input<?> cases(Cell cell) {
    return Input.cases(key(cell), stratum, cell.age, cell.age + 1, cell.year, cell.cases);
  }

  public Input<?> personYears(Cell cell) {
    return Input.personYears(
        key(cell), stratum, cell.age, cell.age + 1, cell.year, cell.personYears);
  }

  public List<Input<?>> inputs(List<Cell> cells) {
    List<Input<?>> inputs = new ArrayList<>();
    cells.forEach(cell -> inputs.addAll(List.of(cases(cell), personYears(cell))));
    return inputs;
  }

  public List<Input<?>> years(int from, int through) {
    return inputs(cells(from, through));
  }

  public double total(int through, ToDoubleFunction<Cell> amount) {
    return cells(firstYear, through).stream().mapToDouble(amount).sum();
  }

  /** Returns a release with the true totals. */
  public Input<?> release(int through) {
    return Input.release(
        stratum, through, total(through, Cell::cases), total(through, Cell::personYears));
  }

  public String csv(int through) {
    StringBuilder text =
        new StringBuilder("stratum,age_from,age_to,period_from,period_to,cases,person_years\n");
    for (Cell cell : cells(firstYear, through)) {
      text.append(
          "%s,%d,%d,%d,%d,%s,%s\n"
              .formatted(
                  stratum,
                  cell.age,
                  cell.age + 1,
                  cell.year,
                  cell.year + 1,
                  cell.cases,
                  cell.personYears));
    }
    return text.toString();
  }

  private String key(Cell cell) {
    return stratum + "/" + cell.age + "/" + cell.year;
  }
}
