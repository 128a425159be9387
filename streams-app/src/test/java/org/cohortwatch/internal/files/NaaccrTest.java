package org.cohortwatch.internal.files;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;

class NaaccrTest extends InEmptyFolder {

  private static String item(String id, String value) {
    return "<Item naaccrId=\"" + id + "\">" + value + "</Item>";
  }

  private static String tumour(String site, String date, String more) {
    return "<Tumor>"
        + item("primarySite", site)
        + item("dateOfDiagnosis", date)
        + more
        + "</Tumor>\n";
  }

  private static String file(String birth, String... tumours) {
    return "<?xml version=\"1.0\"?>\n<NaaccrData xmlns=\"http://naaccr.org/naaccrxml\">"
        + item("registryId", "7")
        + "<Patient>"
        + item("patientIdNumber", "00000001")
        + item("sex", "2")
        + item("dateOfBirth", birth)
        + "\n"
        + String.join("", tumours)
        + "</Patient></NaaccrData>";
  }

  @Test
  void countsEachTumourBySexAndSite() throws IOException {
    String xml =
        file(
            "19520229",
            tumour("C509", "20030228", ""),
            tumour("C504", "20030301", ""),
            tumour("C187", "2004", ""));
    assertThat(folder.read(Folder.gzip(xml.getBytes(UTF_8), 1)).rows())
        .containsExactly(
            "\"Female, C18\",52,53,2004,2005,1952,1953,1,",
            "\"Female, C50\",50,51,2003,2004,1952,1953,1,",
            "\"Female, C50\",51,52,2003,2004,1952,1953,1,");
  }

  @Test
  void anyItemCanChooseTumoursOrMakeStrata() {
    String xml =
        file(
            "19500101",
            tumour("C509", "20000601", item("behaviorCodeIcdO3", "3")),
            tumour("C187", "20000601", item("behaviorCodeIcdO3", "2")));
    assertThat(folder.read(xml, "--where=behaviorCodeIcdO3=3", "--by=registryId").rows())
        .containsExactly("registry id 7,50,51,2000,2001,1950,1951,1,");
    assertThat(folder.read(xml, "--by=colour").refusal()).contains("naaccrId is 'colour'");
  }

  @Test
  void fallsBackOnTheAgeAndOtherwiseNamesTheMissingItem() {
    assertThat(
            folder
                .read(file("99999999", tumour("C509", "20001001", item("ageAtDiagnosis", "064"))))
                .rows())
        .containsExactly("\"Female, C50\",64,65,2000,2001,1936,1937,1,");
    assertThat(folder.read(file("", tumour("C509", "20001001", ""))).refusal())
        .contains("line 3, column 4 ('dateOfBirth'): the value is missing");
  }

  @Test
  void neverExpandsAnEntity() {
    String secret = folder.file("secret.txt", "C999");
    String xml =
        file("19500101", tumour("&site;", "20000601", ""))
            .replace("?>", "?><!DOCTYPE x [<!ENTITY site SYSTEM \"file://" + secret + "\">]>");
    assertThat(folder.read(xml).refusal()).contains("DOCTYPE");
  }

  @Test
  void refusesAFileThatIsCutShortOrIsOtherXml() {
    String xml = file("19500101", tumour("C509", "20000601", ""));
    assertThat(folder.read(xml.replace("</NaaccrData>", "")).refusal()).contains("cut short");
    assertThat(folder.read("<html><body>Sign in</body></html>").refusal())
        .contains("root element is 'html'");
  }
}
