package gridcarbon.cli;

import gridcarbon.jobs.Reconnection;
import gridcarbon.jobs.remote.Worker;
import gridcarbon.support.Stop;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "worker",
    description = {
      "Compute partitions for run --remote, until stopped.",
      "Start any number, on any machines, with the same version and database as the run."
    },
    footer = "  gridcarbon worker --threads 2")
final class WorkerCommand extends Action {
  @Mixin ThreadsFlag threads;
  @Mixin MonitoringFlags monitoring;

  @Override
  public Integer call() {
    MonitoringFlags.startLog();
    int count = threads.count();
    Stop stop = console().watchStop();
    return monitoring.during(
        console(),
        () -> {
          Reconnection.keepUp(
              "worker",
              () -> monitoring.watch(openDatabase(count * Worker.CONNECTIONS_PER_THREAD)),
              stop,
              database -> new Worker(database, count).run(stop));
          return Exit.DONE;
        });
  }
}
