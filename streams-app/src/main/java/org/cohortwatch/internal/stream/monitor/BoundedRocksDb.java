package org.cohortwatch.internal.stream.monitor;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.jspecify.annotations.Nullable;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.LRUCache;
import org.rocksdb.Options;
import org.rocksdb.WriteBufferManager;

/**
 * Holds all the RocksDB stores of the process, with their write buffers, indexes and filters, to
 * one budget of memory. Kafka Streams makes one of these for each store, by reflection.
 */
public final class BoundedRocksDb implements RocksDBConfigSetter {

  static final String BUDGET_BYTES = "cohortwatch.state.memory.bytes";

  private record Budget(Cache cache, WriteBufferManager buffers) {}

  /** By size. They last as long as the process, because any store may still be using them. */
  private static final Map<Long, Budget> BUDGETS = new HashMap<>();

  @Override
  public void setConfig(String store, Options options, Map<String, @Nullable Object> settings) {
    long bytes = (Long) Objects.requireNonNull(settings.get(BUDGET_BYTES));
    Budget budget = budget(bytes);
    BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
    table.setBlockCache(budget.cache);
    table.setCacheIndexAndFilterBlocks(true);
    table.setCacheIndexAndFilterBlocksWithHighPriority(true);
    table.setPinL0FilterAndIndexBlocksInCache(true);
    options.setTableFormatConfig(table);
    options.setWriteBufferManager(budget.buffers);
  }

  @Override
  public void close(String store, Options options) {}

  private static synchronized Budget budget(long bytes) {
    return BUDGETS.computeIfAbsent(
        bytes,
        size -> {
          Cache cache = new LRUCache(size, 3, false, 0.5);
          return new Budget(cache, new WriteBufferManager(size / 2, cache));
        });
  }
}
