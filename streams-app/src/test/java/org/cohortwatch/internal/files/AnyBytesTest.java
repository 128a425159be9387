package org.cohortwatch.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;
import org.cohortwatch.internal.base.support.BadInput;
import org.cohortwatch.internal.files.decoding.Source;

/** Whatever comes, the reader gives a table or one line that names the file. */
class AnyBytesTest {

  private static final List<String> SAMPLES =
      List.of(
          "sex,age,year,cases,population\nM,0-4,2000,1,100\nM,5+,2000,2,200\nF,0-4,2000-01,3,300\nTotal,,,6,600\n",
          "stratum,age_from,age_to,period_from,period_to,cohort_from,cohort_to,cases,person_years\na,0,1,2000,2001,1999,2000,1,2.5\na,85,,2000,2001,,,1,\n",
          "A;P;C;D;Y\n40;1950;1905;1;9,5\n40;1950;1910;2;8\n45;1955;1910;2;8\n",
          "id,birth,entry,exit,event\n1,1950-03-04,1990-01-01,2000-05-06,1\n2,25/12/1960,1990.5,2001,no\n",
          "birth,diagnosis,site\n4 Mar 1950,20000506,C50\n1960-03,2001,C18\n",
          "id,age,diagnosis date\n1,50,2000-01-02\n2,85+,2001-03-04\n",
          "Deaths\nage,58-62,63-67\n0-4,1,2\n5+,3,4\n",
          "X, Deaths (Lexis triangle)\n\nYear  Age  Cohort  Female  Male\n1990  0  1990  1.5  2\n1990  0  1989  .  4\n",
          "Title: T\nStart Year: 1990\nStart Age: 30\nInterval (Years): 2\n1,10,2,20\n3,30,4,40\n",
          "<NaaccrData><Patient><Item naaccrId=\"dateOfBirth\">19500101</Item><Tumor><Item naaccrId=\"dateOfDiagnosis\">2000</Item></Tumor></Patient></NaaccrData>");
  private static final List<String> PIECES =
      List.of(
          "",
          "",
          ",",
          ";",
          "\t",
          " ",
          "\n",
          "\"",
          "-",
          "+",
          ".",
          "/",
          "<",
          "&",
          "0",
          "1",
          "99",
          "150",
          "1600",
          "2200",
          "9999",
          "1e308",
          "1e-320",
          "-0",
          "１",
          "٣",
          "é",
          "\0",
          "Total",
          "NA",
          "age",
          "year",
          "stratum",
          "Oct",
          "99999999999999999999");
  private static final Pattern TOKEN = Pattern.compile("\\w+|\\W");

  @Property(seed = "1", tries = 200)
  void anyBytes(@ForAll byte[] bytes) {
    givesATableOrAClearError(bytes);
  }

  @Property(seed = "2", tries = 1000)
  void damagedFilesOfEveryLayout(@ForAll("damaged") String text) {
    givesATableOrAClearError(text.getBytes(UTF_8));
  }

  @Property(seed = "3", tries = 100)
  void damagedArchives(
      @ForAll boolean gzip, @ForAll @IntRange(max = 100_000) int place, @ForAll byte value)
      throws IOException {
    byte[] bytes =
        gzip
            ? Folder.gzip(SAMPLES.get(0).getBytes(UTF_8), 1)
            : WorkbookTest.workbook(
                book ->
                    WorkbookTest.fill(
                        book.newWorksheet("S"),
                        WorkbookTest.row("A", "P", "D", "Y"),
                        WorkbookTest.row(50, 2000, 1, 9)));
    bytes[place % bytes.length] = value;
    givesATableOrAClearError(bytes);
  }

  @Provide
  Arbitrary<String> damaged() {
    return Arbitraries.randomValue(
        random -> {
          List<String> tokens = new ArrayList<>();
          TOKEN
              .matcher(SAMPLES.get(random.nextInt(SAMPLES.size())))
              .results()
              .forEach(token -> tokens.add(token.group()));
          for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(tokens.size());
            tokens.set(
                at,
                (random.nextInt(4) == 0 ? tokens.get(at) : "")
                    + PIECES.get(random.nextInt(PIECES.size())));
          }
          return String.join("", tokens);
        });
  }

  private static void givesATableOrAClearError(byte[] bytes) {
    try {
      Dataset data = DataReader.read(Source.bytes("input", bytes), "any");
      assertThat(data.tables()).isNotEmpty();
      assertThat(data.account().get(0)).startsWith("input");
    } catch (BadInput refusal) {
      assertThat(refusal.getMessage()).startsWith("input").hasLineCount(1);
    }
  }
}
