package gridcarbon.jobs.metrics;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import gridcarbon.store.Database;
import gridcarbon.support.BadInputException;
import gridcarbon.support.FailureException;
import io.micrometer.core.instrument.Metrics;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetSocketAddress;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Serves this process's meters and the database's gauges to Prometheus. */
public final class MetricsServer implements AutoCloseable {
  private static final String PATH = "/metrics";

  private final PrometheusMeterRegistry registry =
      new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final Gauges gauges;
  private final HttpServer server;
  private final String host;

  /** The database is null or closed while the process is not connected. */
  public MetricsServer(String host, int port, Supplier<@Nullable Database> database) {
    this.host = host;
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new BadInputException("--metrics-host: no address is known for \"%s\"".formatted(host));
    }
    try {
      server = HttpServer.create(address, 0);
    } catch (IOException e) {
      throw new FailureException(
          "cannot serve metrics on %s, port %d: %s".formatted(host, port, e.getMessage()), e);
    }
    gauges = new Gauges(registry, database);
    new JvmMemoryMetrics().bindTo(registry);
    Metrics.addRegistry(registry);
    server.createContext(PATH, this::answer);
    server.setExecutor(threads);
    server.start();
  }

  public String url() {
    return "http://%s:%d%s"
        .formatted(
            host.contains(":") ? "[" + host + "]" : host, server.getAddress().getPort(), PATH);
  }

  private void answer(HttpExchange exchange) throws IOException {
    try (exchange) {
      if (!exchange.getRequestURI().getPath().equals(PATH)) {
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_NOT_FOUND, -1);
      } else if (!exchange.getRequestMethod().equals("GET")) {
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_BAD_METHOD, -1);
      } else {
        byte[] body = scrape().getBytes(UTF_8);
        exchange
            .getResponseHeaders()
            .set("Content-Type", "text/plain; version=0.0.4; charset=utf-8");
        exchange.sendResponseHeaders(HttpURLConnection.HTTP_OK, body.length);
        exchange.getResponseBody().write(body);
      }
    }
  }

  /** One at a time, so that scrapes take at most one connection from the jobs. */
  private synchronized String scrape() {
    gauges.refresh();
    return registry.scrape();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
    Metrics.removeRegistry(registry);
    registry.close();
  }
}
