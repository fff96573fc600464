package gridcarbon.store.network;

import gridcarbon.grid.Timeline;

/** What all versions of a stored network share. */
public record Network(int id, String name, Timeline timeline) {}
