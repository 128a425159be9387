package org.cohortwatch.internal.commands.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import org.cohortwatch.internal.base.support.Failure;
import org.cohortwatch.internal.files.Dataset;
import org.cohortwatch.internal.files.writing.TableCsv;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "tabulate",
    description = "Prints what the files were read as: one CSV table of cases and person-years.")
final class TabulateCommand implements Callable<Integer> {

  @Spec private CommandSpec spec;
  @Mixin private ReadingOptions reading;

  @Override
  public Integer call() throws IOException {
    Dataset data = reading.read(spec.commandLine().getErr());
    PrintWriter out = spec.commandLine().getOut();
    TableCsv.write(data.tables(), out);
    if (out.checkError()) {
      throw new Failure("the table was cut short: standard output is closed, or the disk is full");
    }
    return 0;
  }
}
