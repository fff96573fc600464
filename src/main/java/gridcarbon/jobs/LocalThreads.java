package gridcarbon.jobs;

import java.util.Comparator;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import org.springframework.batch.core.job.JobExecutionException;
import org.springframework.batch.core.partition.PartitionHandler;
import org.springframework.batch.core.partition.StepExecutionSplitter;
import org.springframework.batch.core.partition.support.TaskExecutorPartitionHandler;
import org.springframework.batch.core.step.Step;
import org.springframework.batch.core.step.StepExecution;

/** Computes the partitions on this process's threads. */
public record LocalThreads(int count) implements Workforce {
  /** Enough that the threads finish together, few enough that the bookkeeping stays small. */
  private static final int PARTITIONS_PER_THREAD = 12;

  @Override
  public PartitionHandler handler(Batch batch, Step computeStep) {
    return (splitter, manager) -> {
      ExecutorService threads = Executors.newFixedThreadPool(count);
      TaskExecutorPartitionHandler handler =
          new TaskExecutorPartitionHandler(
              computeStep, task -> threads.execute(() -> runUnlessFailed(task, batch)));
      handler.setGridSize(count * PARTITIONS_PER_THREAD);
      try {
        return handler.handle(new InOrder(splitter), manager);
      } finally {
        threads.shutdown();
        threads.awaitTermination(1, TimeUnit.DAYS);
      }
    };
  }

  /** Oldest first, as a partition's name is its time: a stopped backfill then leaves one gap. */
  private record InOrder(StepExecutionSplitter splitter) implements StepExecutionSplitter {
    @Override
    public String getStepName() {
      return splitter.getStepName();
    }

    @Override
    public Set<StepExecution> split(StepExecution manager, int gridSize)
        throws JobExecutionException {
      Set<StepExecution> partitions =
          new TreeSet<>(Comparator.comparing(StepExecution::getStepName));
      partitions.addAll(splitter.split(manager, gridSize));
      return partitions;
    }
  }

  private static void runUnlessFailed(Runnable task, Batch batch) {
    if (batch.hasFailed() && task instanceof Future<?> partition) {
      partition.cancel(false);
    } else {
      task.run();
    }
  }
}
