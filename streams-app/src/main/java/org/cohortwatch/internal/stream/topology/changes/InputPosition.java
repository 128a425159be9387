package org.cohortwatch.internal.stream.topology.changes;

/** Where an input record stands in Kafka. */
public record InputPosition(String topic, int partition, long offset) {

  public static InputPosition read(Unpacker in) {
    return new InputPosition(in.text(), in.integer(), in.number());
  }

  public Packer write(Packer out) {
    return out.text(topic).number(partition).number(offset);
  }

  /** Returns the place after this one. */
  public InputPosition next() {
    return new InputPosition(topic, partition, offset + 1);
  }

  @Override
  public String toString() {
    return topic + "/" + partition + "/" + offset;
  }
}
