package org.cohortwatch.internal.files.tally;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;

class RowFingerprintsTest {

  @Property(seed = "1", tries = 100)
  void eachCopyIsClaimedOnceWhetherOrNotItWentToDisk(
      @ForAll List<@LongRange(min = -20, max = 20) Long> values,
      @ForAll @IntRange(min = 1, max = 40) int runLength) {
    try (RowFingerprints bag = new RowFingerprints(runLength)) {
      values.forEach(bag::add);
      bag.seal();
      assertThat(IntStream.range(0, bag.size()).mapToObj(bag::get))
          .containsExactlyElementsOf(values.stream().sorted().toList());
      Map<Long, Integer> seen = new HashMap<>();
      for (long value : values) {
        assertThat(bag.claim(value)).isEqualTo(seen.merge(value, 1, Integer::sum) - 1);
      }
      assertThat(values).allMatch(value -> bag.claim(value) == -1);
      assertThat(bag.indexOf(21)).isEqualTo(-1);
      assertThat(bag.hasRepeats()).isEqualTo(seen.size() < values.size());
    }
  }
}
