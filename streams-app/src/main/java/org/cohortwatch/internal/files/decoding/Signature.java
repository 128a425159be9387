package org.cohortwatch.internal.files.decoding;

import java.util.regex.Pattern;
import java.util.stream.Stream;

/** What the first bytes of a file say that it is. */
public enum Signature {
  GZIP("\037\213", ""),
  ZIP("PK\003\004(?!.{26}mimetype)", ""),
  /** An .xls workbook, or one of any age that has a password. */
  OLD_WORKBOOK("\320\317\021\340", ""),
  OPEN_DOCUMENT("PK\003\004", "an OpenDocument file; save it as xlsx or CSV"),
  STATA(
      "<stata_dta>|[f-s][\001\002]\001\\x00", "a Stata file; save it as CSV with export delimited"),
  SAS(
      "\\x00{12}\302\352\201\140|HEADER RECORD\\*{7}",
      "a SAS file; save it as CSV with PROC EXPORT"),
  SPSS("\\$FL[23]|.*SPSS PORT FILE", "an SPSS file; save it as CSV, with its value labels"),
  PARQUET("PAR1\025", "a Parquet file; export it as CSV, as DuckDB, pandas or R's arrow can"),
  PC_AXIS(
      "\\W{0,3}(CHARSET|AXIS-VERSION|CODEPAGE|MATRIX|CREATION-DATE|DECIMALS) ?=",
      "a PC-Axis (PX) file; download the table from PxWeb as CSV or xlsx instead"),
  R_DATA("RDX\\d\n|X\n\\x00{3}", "a file of R data; save it as CSV with write.csv"),
  JSON("\\W{0,9}\\{\\s*\"", "a JSON file; download the table as CSV or xlsx instead"),
  PDF("%PDF-", "a PDF file; download the table as CSV or xlsx instead"),
  /** Passing over NULs and bytes beyond ASCII sees through byte-order marks and UTF-16. */
  XML("[^!-~]*<\\x00*[?!A-Za-z]", ""),
  TEXT("", "");

  static final int BYTES = 256;

  private final Pattern start;
  private final String advice;

  Signature(String start, String advice) {
    this.start = Pattern.compile(start, Pattern.DOTALL);
    this.advice = advice;
  }

  /** Takes the start of a file, with a character for each byte. */
  static Signature of(String start) {
    String text = start.substring(0, Math.min(start.length(), BYTES));
    return Stream.of(values())
        .filter(each -> each.start.matcher(text).lookingAt())
        .findFirst()
        .orElse(TEXT);
  }

  /** Names a format that is not read, and says what to export instead. */
  public String advice() {
    return advice;
  }
}
