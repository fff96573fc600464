package gridcarbon.store.result;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a revision was computed from.
 *
 * @param versionId null before the network's first version
 * @param expectationCrc of the set of keys that had to have a value
 * @param inputSha256 of the version and conditions, or of the cause if they are incomplete
 */
public record Basis(
    @Nullable Integer versionId, List<Long> entryIds, int expectationCrc, String inputSha256) {}
