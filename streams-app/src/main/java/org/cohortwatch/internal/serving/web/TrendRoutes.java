package org.cohortwatch.internal.serving.web;

import io.javalin.http.BadRequestResponse;
import io.javalin.http.Context;
import io.javalin.http.Handler;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.cohortwatch.estimator.trends.StandardPopulation;
import org.cohortwatch.estimator.trends.TrendAnalysis;
import org.cohortwatch.internal.serving.view.Mask;
import org.cohortwatch.internal.serving.view.RateCell;
import org.cohortwatch.internal.serving.view.RateSummary;
import org.cohortwatch.internal.serving.view.TrendsView;

/** The routes of the trends. */
final class TrendRoutes {

  private final TopicCatalogue catalogue;
  private final Mask mask;
  private final TrendAnalysis analysis;
  private final TrendAnalysis worldRates;

  TrendRoutes(TopicFeed feed, TrendAnalysis analysis) {
    this.catalogue = feed.catalogue();
    this.mask = feed.mask();
    this.analysis = analysis;
    this.worldRates = analysis.withStandards(List.of(StandardPopulation.WORLD));
  }

  Map<String, Handler> byPath() {
    return Map.of(
        "/api/trends", request -> ApiRoutes.json(request, trends(request)),
        "/api/rates", request -> ApiRoutes.json(request, rates()));
  }

  private TrendsView trends(Context request) {
    String stratum = ApiRoutes.head(request, catalogue).fit().summary().stratum();
    TrendAnalysis byCohort =
        year(request, "cohort").map(analysis::withReferenceCohort).orElse(analysis);
    TrendAnalysis chosen =
        year(request, "period").map(byCohort::withReferencePeriod).orElse(byCohort);
    return TrendsView.of(stratum, catalogue.rateCells(stratum), chosen::analyse, mask);
  }

  private List<RateSummary> rates() {
    List<RateSummary> rates = new ArrayList<>();
    catalogue
        .trendTables()
        .forEach(
            (stratum, table) ->
                table.summary(cells -> summary(stratum, cells)).ifPresent(rates::add));
    return rates;
  }

  private Optional<RateSummary> summary(String stratum, List<RateCell> cells) {
    return RateSummary.of(TrendsView.of(stratum, cells, worldRates::ratesByPeriod, mask));
  }

  private static Optional<Double> year(Context request, String name) {
    String year = request.queryParam(name);
    if (year != null && !year.matches("-?\\d{1,6}(\\.\\d{1,15})?")) {
      throw new BadRequestResponse(name + " must be a year, such as 1950 or 1947.5");
    }
    return Optional.ofNullable(year).map(Double::valueOf);
  }
}
