package dfm.benchmarks;

import dfm.api.Panel;
import dfm.core.data.Scaling;
import dfm.io.Panels;
import dfm.numerics.Dense;
import dfm.numerics.Vectors;
import java.util.Collections;
import java.util.stream.IntStream;
import jdplus.dfm.base.api.MeasurementType;
import jdplus.dfm.base.api.timeseries.TsInformationSet;
import jdplus.dfm.base.core.DfmEM;
import jdplus.dfm.base.core.DynamicFactorModel;
import jdplus.dfm.base.core.IDfmMeasurement;
import jdplus.dfm.base.core.MeasurementDescriptor;
import jdplus.dfm.base.core.PrincipalComponentsInitializer;
import jdplus.dfm.base.core.var.VarDescriptor;
import jdplus.toolkit.base.api.data.DoubleSeq;
import jdplus.toolkit.base.api.timeseries.TsData;
import jdplus.toolkit.base.api.timeseries.TsPeriod;
import jdplus.toolkit.base.core.ssf.ISsfInitialization;

/** JDemetra+'s EM with white noise. Its state starts at zero, which spares it a numerical search in every iteration. */
final class JDemetra {
    private static final int STEPS = 5;

    private final TsInformationSet data;
    private final DynamicFactorModel start;

    JDemetra(Panel panel, int factors, int lags) {
        Dense values = Scaling.of(panel).standardize(panel);
        data = new TsInformationSet(IntStream.range(0, values.columns())
                .mapToObj(i -> TsData.ofInternal(TsPeriod.monthly(1960, 1), values.column(i)))
                .toList());
        MeasurementDescriptor equation = MeasurementDescriptor.builder()
                .type(IDfmMeasurement.measurement(MeasurementType.M))
                .coefficient(DoubleSeq.of(Vectors.of(factors, k -> MeasurementDescriptor.C_DEF)))
                .variance(1)
                .build();
        start = new PrincipalComponentsInitializer()
                .initialize(
                        DynamicFactorModel.builder()
                                .var(VarDescriptor.defaultVar(factors, lags, ISsfInitialization.Type.Zero))
                                .measurements(Collections.nCopies(values.columns(), equation))
                                .build(),
                        data);
    }

    /** Runs some iterations, and returns the log-likelihood. */
    double iterate(int count) {
        DfmEM em = DfmEM.builder().maxIter(count).precision(0).build();
        em.initialize(start, data);
        return em.getFinalLogLikelihood();
    }

    private double milliseconds(int count) {
        long begin = System.nanoTime();
        iterate(count);
        return (System.nanoTime() - begin) / 1e6;
    }

    /** Prints the median milliseconds of an iteration on FRED-MD. The check that none is skipped also warms it up. */
    public static void main(String[] arguments) {
        JDemetra peer = new JDemetra(Panels.read(Workloads.fredMd()), Workloads.EM_FACTORS, Workloads.EM_LAGS);
        if (!(peer.iterate(STEPS + 1) > peer.iterate(STEPS))) {
            throw new IllegalStateException("JDemetra+ stopped early, or its likelihood fell.");
        }
        System.out.println(
                Vectors.median(Vectors.of(3, k -> (peer.milliseconds(STEPS + 1) - peer.milliseconds(1)) / STEPS)));
    }
}
