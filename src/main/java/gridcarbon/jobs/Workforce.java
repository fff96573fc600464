package gridcarbon.jobs;

import org.springframework.batch.core.partition.PartitionHandler;
import org.springframework.batch.core.step.Step;

/** Who computes a run's partitions. */
public interface Workforce {
  /** The handler returns only once no partition is being computed for it any more. */
  PartitionHandler handler(Batch batch, Step computeStep);
}
