package org.cohortwatch.internal.stream.topology.changes;

import java.util.stream.IntStream;
import org.apache.kafka.common.serialization.Deserializer;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.Serializer;

/** The form of a {@link Change} in the repartition topic. */
public final class ChangeSerde implements Serde<Change> {

  private static final int PEOPLE = 1;
  private static final int PUT_BLOCK = 2;
  private static final int REMOVE_BLOCK = 3;
  private static final int RELEASE = 4;
  private static final int PROGRESS = 5;
  private static final int COHORTS = 6;

  @Override
  public Serializer<Change> serializer() {
    return (topic, change) -> write(change, new Packer()).toBytes();
  }

  @Override
  public Deserializer<Change> deserializer() {
    return (topic, bytes) -> read(new Unpacker(bytes));
  }

  private static Packer write(Change change, Packer out) {
    if (change instanceof Change.People people) {
      return people.difference().write(out.number(PEOPLE));
    }
    if (change instanceof Change.Cohorts cohorts) {
      out.number(COHORTS).number(cohorts.differences().size());
      cohorts.differences().forEach(line -> line.write(out));
      return out;
    }
    if (change instanceof Change.PutBlock put) {
      out.number(PUT_BLOCK).number(put.measure().code()).text(put.key());
      return put.origin().write(put.amount().write(out));
    }
    if (change instanceof Change.RemoveBlock remove) {
      return out.number(REMOVE_BLOCK).number(remove.measure().code()).text(remove.key());
    }
    if (change instanceof Change.Release release) {
      return release.declared().write(out.number(RELEASE));
    }
    return ((Change.Progress) change).latest().write(out.number(PROGRESS));
  }

  private static Change read(Unpacker in) {
    int kind = in.integer();
    return switch (kind) {
      case PEOPLE -> new Change.People(CohortLine.read(in));
      case COHORTS ->
          new Change.Cohorts(
              IntStream.range(0, in.integer()).mapToObj(index -> CohortLine.read(in)).toList());
      case PUT_BLOCK ->
          new Change.PutBlock(
              BlockMeasure.ofCode(in.integer()),
              in.text(),
              BlockAmount.read(in),
              InputPosition.read(in));
      case REMOVE_BLOCK -> new Change.RemoveBlock(BlockMeasure.ofCode(in.integer()), in.text());
      case RELEASE -> new Change.Release(ReleaseTotals.read(in));
      case PROGRESS -> new Change.Progress(InputPosition.read(in));
      default -> throw new IllegalStateException("unknown kind of change: " + kind);
    };
  }
}
