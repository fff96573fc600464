package gridcarbon.formats.table;

import gridcarbon.support.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.CodingErrorAction;
import java.nio.charset.StandardCharsets;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decodes by the byte-order mark, else the named encoding, else as UTF-8, turning to windows-1252
 * if the first byte beyond ASCII is not UTF-8, however late it comes.
 */
final class TextDecoder extends Reader {
  /** A line added after the text. If it ends up inside a cell, a quote was never closed. */
  static final char END = 0xFFFF;

  private static final Charset WESTERN = Charset.forName("windows-1252");
  // UTF-32LE comes before UTF-16LE, whose mark begins its own.
  private static final List<String> MARKED =
      List.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE");

  private final InputStream in;
  private final TableOptions options;
  private final byte[] store = new byte[1 << 15];
  private final ByteBuffer bytes = ByteBuffer.wrap(store).limit(0);
  // Small, so that the decoder is called often enough for the JIT to vectorise it early.
  private final CharBuffer chars = CharBuffer.allocate(1 << 11).limit(0);
  private CharsetDecoder decoder;
  private boolean mayTurn;
  private boolean assumed;
  private boolean drained;
  private boolean ended;

  TextDecoder(InputStream in, TableOptions options) throws IOException {
    this.in = in;
    this.options = options;
    refill();
    Charset charset = skipMark();
    if (charset == null) {
      charset = options.encoding() != null ? options.encoding() : unmarkedUtf16();
    }
    mayTurn = charset == null;
    decoder = (charset == null ? StandardCharsets.UTF_8 : charset).newDecoder();
  }

  private @Nullable Charset skipMark() {
    for (String name : MARKED) {
      ByteBuffer mark = Charset.forName(name).encode(String.valueOf((char) 0xFEFF));
      int length = mark.remaining();
      if (bytes.remaining() >= length && bytes.slice(0, length).equals(mark)) {
        bytes.position(length);
        return Charset.forName(name);
      }
    }
    return null;
  }

  private @Nullable Charset unmarkedUtf16() {
    int length = Math.min(bytes.limit(), 4096);
    int[] zeros = new int[2];
    for (int i = 0; i < length; i++) {
      zeros[i % 2] += bytes.get(i) == 0 ? 1 : 0;
    }
    if (Math.abs(zeros[0] - zeros[1]) <= length / 4) {
      return null;
    }
    return zeros[0] > zeros[1] ? StandardCharsets.UTF_16BE : StandardCharsets.UTF_16LE;
  }

  String encoding() {
    return decoder.charset().name();
  }

  boolean isAssumed() {
    return assumed;
  }

  @Override
  public int read(char[] buffer, int offset, int length) throws IOException {
    while (!chars.hasRemaining()) {
      if (ended) {
        return -1;
      }
      chars.clear();
      decode();
      chars.flip();
    }
    int count = Math.min(length, chars.remaining());
    chars.get(buffer, offset, count);
    return count;
  }

  private void decode() throws IOException {
    if (drained && !bytes.hasRemaining()) {
      chars.put('\n').put(END).put('\n');
      ended = true;
      return;
    }
    int before = bytes.position();
    CoderResult result = decoder.decode(bytes, chars, drained);
    mayTurn &= bytes.position() - before == chars.position();
    if (result.isUnderflow() && !drained) {
      refill();
    } else if (result.isError() && chars.position() == 0) {
      if (!mayTurn) {
        throw new BadInputException(
            "the text here is not " + encoding() + ": " + options.encodingAdvice());
      }
      decoder = WESTERN.newDecoder().onUnmappableCharacter(CodingErrorAction.REPLACE);
      mayTurn = false;
      assumed = true;
    }
  }

  private void refill() throws IOException {
    bytes.compact();
    int count = in.readNBytes(store, bytes.position(), bytes.remaining());
    drained = count < bytes.remaining();
    bytes.position(bytes.position() + count).flip();
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
