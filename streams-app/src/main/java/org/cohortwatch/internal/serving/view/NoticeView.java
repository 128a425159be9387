package org.cohortwatch.internal.serving.view;

import java.util.List;
import java.util.stream.Stream;
import org.cohortwatch.avro.Notice;
import org.jspecify.annotations.Nullable;

/**
 * A notice as it stands, masked.
 *
 * @param history its events, oldest first, ending with {@code latest}
 */
public record NoticeView(MaskedNoticeEvent latest, List<MaskedNoticeEvent> history) {

  /** Returns the notice after one more event. An event that was seen before changes nothing. */
  public static NoticeView after(@Nullable NoticeView before, Notice notice, Mask mask) {
    if (before != null && notice.getSequence() <= before.latest.sequence()) {
      return before;
    }
    MaskedNoticeEvent latest = MaskedNoticeEvent.of(notice, mask);
    Stream<MaskedNoticeEvent> earlier = before == null ? Stream.of() : before.history.stream();
    return new NoticeView(latest, Stream.concat(earlier, Stream.of(latest)).toList());
  }

  /** Returns the notice with ratios only, for a file that also holds the stratum's masked cells. */
  public NoticeView withoutCounts() {
    return new NoticeView(
        latest.withoutCounts(), history.stream().map(MaskedNoticeEvent::withoutCounts).toList());
  }
}
