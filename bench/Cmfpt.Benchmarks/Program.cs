using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Diagnosers;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Reports;
using BenchmarkDotNet.Running;
using Cmfpt.Benchmarks;

if (args is ["bandwidth"])
{
    Bandwidth.Report(Console.Out);
    return 0;
}

if (args is ["calibration", .. var rest])
{
    CalibrationStudy.Run(
        rest.Length > 0 ? ulong.Parse(rest[0], provider: null) : 1,
        rest.ElementAtOrDefault(1),
        rest.ElementAtOrDefault(2)
    );
    return 0;
}

IConfig config = DefaultConfig
    .Instance.AddDiagnoser(MemoryDiagnoser.Default)
    .WithSummaryStyle(SummaryStyle.Default.WithMaxParameterColumnWidth(40));

// One analysis takes up to seconds, so the default of up to a hundred iterations would take hours.
if (!args.Any(argument => argument == "-j" || argument.StartsWith("--job", StringComparison.Ordinal)))
{
    config = config.AddJob(Job.Default.WithWarmupCount(2).WithIterationCount(5).AsDefault());
}

IEnumerable<Summary> summaries = BenchmarkSwitcher.FromAssembly(typeof(Workloads).Assembly).Run(args, config);
return summaries.Any(summary => summary.HasCriticalValidationErrors || summary.Reports.Any(report => !report.Success))
    ? 1
    : 0;
