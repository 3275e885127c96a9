package dfm.spark;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dfm.api.InputException;
import dfm.eval.Execution;
import dfm.eval.MonteCarlo;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import org.junit.jupiter.api.Test;

class SparkClusterTest {
    private static void connect(String master) {
        MonteCarlo.builder("factor")
                .estimators("ar")
                .build()
                .run(Execution.defaults().onSpark(master));
    }

    @Test
    void aMasterThatDoesNotListenIsNamed() throws IOException {
        try (Socket reserved = new Socket()) {
            reserved.bind(new InetSocketAddress(InetAddress.getAllByName(Packaged.LOOPBACK)[0], 0));
            String master = "spark://" + Packaged.LOOPBACK + ":" + reserved.getLocalPort();
            assertThatThrownBy(() -> connect(master))
                    .isInstanceOf(InputException.class)
                    .hasMessageContainingAll(master, "cannot be reached", "local[2]");
        }
    }

    @Test
    void aMasterWithoutAPortIsRefused() {
        assertThatThrownBy(() -> connect("spark://" + Packaged.LOOPBACK))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("spark://host:port");
    }
}
