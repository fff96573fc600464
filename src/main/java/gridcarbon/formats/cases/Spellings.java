package gridcarbon.formats.cases;

import gridcarbon.formats.table.Names;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps "Coal" and "coal" from becoming two fuels, or two areas: the first spelling stands. */
final class Spellings {
  private final Map<String, String> first = new HashMap<>();

  @Nullable String unify(@Nullable String text) {
    return text == null ? null : first.computeIfAbsent(Names.fold(text), folded -> text);
  }
}
