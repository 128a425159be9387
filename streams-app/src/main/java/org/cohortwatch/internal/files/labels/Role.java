package org.cohortwatch.internal.files.labels;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * What a column holds, with the headers by which it is known. The patterns match {@linkplain
 * Words#squeeze squeezed} headers, and an earlier pattern wins over a later one.
 */
public enum Role {
  AGE(
      "(single|five|ten|\\d+)?(year)?ages?(groups?|grp|gr|band|class|range|cat|category)?(name|label)?"
          + "|agerecode.*|alter|altersgruppe|altersklasse|edad|grupodeedad|alder|leeftijd|eta",
      "ages?(in)?(years|yrs)|yearsold|attainedage|age(group)?(at|of)?(diagnosis|diag|dx|death|event"
          + "|onset|mother).*|ages?(groups?|grp|band)?\\d+.*|(groupe|classe|tranche)dages?|a\\d{0,2}",
      "(single|five|ten)?(year)?ages?(groups?)?code"),
  AGE_FROM("age(group)?(from|start|min|lower|low|lo)|(from|start|min|lower)age"),
  AGE_TO("age(group)?(to|end|max|upper|high|hi)|(to|end|max|upper)age"),
  PERIOD(
      "(calendar|time)?(year|period)|year(of)?(diagnosis|diag|dx|death|incidence|event|registration)"
          + "|(diagnosis|diag|dx|death|incidence|event|registration)(year|period)|periodofdiagnosis"
          + "|(diagnose|sterbe)?jahr|annee|periode|ano|anno|periodo|aar|jaar",
      "years|yr|per|p\\d{0,2}|year(id|ofdiagnosis.*|ofdeath.*)|mmwryear",
      "yearcode|time|refdate|referenceperiod|ar|tid|vuosi"),
  PERIOD_FROM("(period|year)(from|start|min)|(from|start|first)(year|period)"),
  PERIOD_TO("(period|year)(to|end|max)|(to|end|last)(year|period)"),
  COHORT(
      "(birth)?cohort|birthyear|yearofbirth|yob|geburtsjahr|kohorte|cohorte",
      "coh|c\\d{0,2}|birth|born"),
  COHORT_FROM("cohort(from|start|min)"),
  COHORT_TO("cohort(to|end|max)"),
  CASES(
      "(n|no|num|number|count|total|new|incident|observed)?(of)?(cases|deaths|events|diagnoses"
          + "|registrations|tumou?rs)(count|n)?|(case|death|event)counts?|falle|faelle|fallzahl"
          + "|sterbefalle|cas|deces|casos|defunciones|d",
      "observed|obs|o|births|lexxst",
      ".*(cases|deaths)"),
  PERSON_YEARS(
      "(total)?(person|man|woman)(years?|yrs|time)(atrisk)?|pyrs?|pys?|pyears|pyar|exposures?"
          + "|(time|years)atrisk|risktime|personenjahre|lexdur|y",
      "(total|mid|midyear|mean|average|resident)?pop(ulation|n)?s?(size|count|atrisk|estimates?)?"
          + "|atrisk|denominator|bevolkerung|bevoelkerung|einwohner|poblacion|befolkning",
      ".*(population|personyears)|population.*"),
  /** A number that may be either cases or person-years. */
  COUNT("counts?|n|number|freq|frequency|anzahl|antal|nombre", "value|val|obsvalue"),
  ID(
      "(case|tumou?r|record)(id|no|nr|number)",
      "id|(person|patient|subject|participant|study|pat)(id|no|nr|number|idnumber)|pid|lexid"),
  BIRTH(
      "birth(date|day|dt)?|date(of)?birth|dob|born|dobth|bdate|geburtsdatum|datedenaissance"
          + "|fechadenacimiento",
      "birthyear|yearofbirth|yob|geburtsjahr"),
  ENTRY(
      "(date(of)?)?(study|followup|fu)?(entry|start|enrol+ment|inclusion)(date|year|time)?|doe"
          + "|startoffollowup|entered"),
  EXIT(
      "(date(of)?)?(study|followup|fu)?(exit|end|stop)(date|year|time)?|dox|endoffollowup",
      "(date(of)?)?last(contact|seen|followup)(date)?"),
  /** Whether follow-up ended with the event. */
  EVENT(
      "event(flag|indicator|status|occurred)?",
      "(vital|exit)?status|outcome|dead|died|death|fail|failure|case|d"),
  /** The date of a case. */
  DIAGNOSIS(
      "(date(of)?)?(diagnosis|diag|dx|incidence|event|onset)date|date(of)?(diagnosis|diag|dx|incidence"
          + "|event|onset)|dodx|diagnosed(on|at)?|diagnosedatum|datedediagnostic|fechadediagnostico",
      "diagnosis|diag|dx|event|incidence|onset",
      "deathdate|date(of)?death|dod|dodth|sterbedatum|date",
      "year(of)?(diagnosis|dx|death)|(diagnosis|dx|event|death)year|diagnosejahr|year|death|died");

  private static final Pattern BRACKETS = Pattern.compile("\\([^)]*\\)|\\[[^]]*]");
  private static final int LONGEST_HEADER = 200;

  @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list of immutable patterns.
  private final List<Pattern> names;

  Role(String... names) {
    this.names = Arrays.stream(names).map(Pattern::compile).toList();
  }

  /** Returns the role that {@code --column} calls by a name. */
  public static Role named(String name) {
    for (Role role : values()) {
      if (Words.squeeze(role.toString()).equals(Words.squeeze(name))) {
        return role;
      }
    }
    throw new IllegalArgumentException(
        Words.quote(name) + " is not a role; the roles are " + Arrays.toString(values()));
  }

  /** Returns the form of a header that {@link #rank} takes; a unit in brackets is dropped. */
  public static String keyOf(String header) {
    return header.length() > LONGEST_HEADER || ColumnKind.isDerived(header)
        ? ""
        : Words.squeeze(BRACKETS.matcher(header).replaceAll(""));
  }

  /** Tells whether a header names cases, person-years or a count of either. */
  public static boolean isAmount(String header) {
    String key = keyOf(header);
    return CASES.rank(key) >= 0 || PERSON_YEARS.rank(key) >= 0 || COUNT.rank(key) >= 0;
  }

  /** Says how well a header fits: 0 is best, and -1 is not at all. */
  public int rank(String key) {
    for (int rank = 0; rank < names.size(); rank++) {
      if (names.get(rank).matcher(key).matches()) {
        return rank;
      }
    }
    return -1;
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
