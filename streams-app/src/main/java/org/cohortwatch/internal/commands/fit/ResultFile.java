package org.cohortwatch.internal.commands.fit;

import java.util.List;
import org.cohortwatch.internal.files.writing.TableCsv;

/** The CSV files of a fit. */
enum ResultFile {
  FITS(
      "fits.csv",
      "stratum,fitted,cells,cases,person_years,segments,penalty,criterion,criterion_value,"
          + "converged,message,scatter"),
  CELLS("cells.csv", String.join(",", TableCsv.COLUMNS) + ",segment,rate"),
  SEGMENTS(
      "segments.csv",
      "stratum,segment,"
          + ResultRow.SPANS
          + ",cells,cases,person_years,rate,lower,upper,"
          + "expected,ratio,ratio_lower,ratio_upper"),
  CHANGE_POINTS(
      "change-points.csv",
      "stratum,change_point,axis,at,spread,span_axis,span_from,span_to,segment_before,"
          + "segment_after,rate_before,rate_after,stability,ratio,ratio_lower,ratio_upper,importance,rank"),
  PATH("path.csv", "stratum,penalty,segments,parameters,nll,aic,bic,ebic,cv,converged,chosen"),
  EFFECTS("effects.csv", "stratum,term," + ResultRow.SPANS + ",value"),
  SURVIVAL(
      "survival.csv",
      "stratum,"
          + ResultRow.SPANS
          + ",time,cumulative_hazard,hazard_lower,hazard_upper,survival,lower,upper"),
  QUANTILES("quantiles.csv", "stratum," + ResultRow.SPANS + ",start,share,time,lower,upper"),
  BOOTSTRAP("bootstrap.csv", "stratum," + ResultRow.SPANS + ",median,lower,upper"),
  BORDERS("borders.csv", "stratum,axis,at,span_axis,span_from,span_to,in_fit,share");

  private final String file;
  private final String header;

  ResultFile(String file, String header) {
    this.file = file;
    this.header = header;
  }

  String file() {
    return file;
  }

  List<String> header() {
    return List.of(header.split(",", -1));
  }

  boolean needsBootstrap() {
    return this == BOOTSTRAP || this == BORDERS;
  }
}
