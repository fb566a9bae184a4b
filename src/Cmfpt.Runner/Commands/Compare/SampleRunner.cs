using System.Text.Json;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

/// <summary>Analyses each sample of a long table as cmfpt run would, with the classes of the whole table.</summary>
internal sealed class SampleRunner
{
    // Samples that run side by side each have the whole memory cap, since a share of it could change their solvers.
    private const int MostNodesSideBySide = 20_000;
    private const long BytesOfEach = 512L << 20;

    private readonly RunCommand run;
    private readonly CommandContext context;
    private readonly SampleTable table;
    private readonly AnalysisOptions options;
    private readonly Lazy<string> fingerprint;
    private readonly Outcome?[] outcomes;
    private readonly Exception?[] failures;

    /// <summary>Reads the table, and refuses whatever would be wrong for every sample.</summary>
    public SampleRunner(CompareCommand compare, string path, CommandContext context)
    {
        string[] flags = [.. compare.FlagsOfRun(), "--", path];
        (this.context, run) = (context, (RunCommand)Arguments.Parse(new(typeof(RunCommand)), ["run", .. flags]));
        options = run.Analysis.ToOptions() with { Method = run.Methods()[0] };
        options = options with { Walks = FlagValue.AtLeast("--walks", run.Walks ?? options.Walks, 1) };
        _ = (run.ToNetworkOptions(), Resampling.Check(run, run.Analysis));
        ReadOptions reading = run.ToReadOptions() with { ValueColumn = run.ValueColumn };
        var columns = new SampleColumns(TableFlags.Items(compare.SplitBy))
        {
            GroupBy = compare.GroupBy,
            UnitBy = compare.UnitBy,
        };
        table = Failure.Reading(
            [path, reading.ClassesPath, reading.CountsPath],
            () => SampleTable.Read(path, columns, reading, options.Threads, context.Cancellation)
        );
        context.Note(string.Join('\n', table.Summary));
        Warnings =
        [
            .. table.Notices,
            .. Repeats.Gather(
                "In",
                from sample in table.Samples
                from notice in sample.Data?.Notices ?? []
                select (sample.Name, Repeats.KindOf(notice), notice)
            ),
        ];
        context.Warn(Warnings);
        run.Analysis.Check(table.Classes, [options.Method], context);
        IReadOnlyList<string> names = table.Classes.Names;
        Pair =
            run.Polarised is { } pair ? FlagValue.TwoClasses(pair, names)
            : names.Count == 2 ? [.. names]
            : null;
        (outcomes, failures) = (new Outcome?[table.Samples.Count], new Exception?[table.Samples.Count]);

        // The groups and units are no part of it, so a finished study can be tested by others without solving.
        fingerprint = new(() =>
            flags.Contains("-")
                ? Guid.NewGuid().ToString()
                : Convert.ToHexString(RowFingerprint.Of([compare.SplitBy!, .. table.Summary.Select(Choices), .. flags]))
        );
        Entries =
        [
            .. table.Samples.Select(
                (sample, index) =>
                    new Entry(sample.Name, $"{path}, {compare.SplitBy} {sample.Name}", () => Open(index))
                    {
                        IsNamed = true,
                        Group = sample.Group,
                        Unit = sample.Unit,
                        TableClasses = names,
                    }
            ),
        ];

        // What was read, wherever the files now lie.
        string Choices(string line) =>
            flags.Where(File.Exists).Aggregate(line, (text, file) => text.Replace(file, "", StringComparison.Ordinal));
    }

    /// <summary>They open once <see cref="Analyse(StudyParts)"/> has been called.</summary>
    public List<Entry> Entries { get; }

    /// <summary>The two classes whose polarisation is found, if any.</summary>
    public string[]? Pair { get; }

    public IReadOnlyList<string> Summary => table.Summary;

    public List<Notice> Warnings { get; }

    /// <summary>Large samples take all the threads in turn, and then each thread takes small ones.</summary>
    public void Analyse(StudyParts parts)
    {
        int first = parts.Reserve(outcomes.Length),
            threads = options.Threads ?? Environment.ProcessorCount,
            done = 0;
        int[] sizes = [.. table.Samples.Select(sample => sample.Data?.Graph.NodeCount ?? 0)];
        long own = sizes.Where((_, index) => parts.IsOwn(first + index)).Sum(size => (long)size);
        var isLarge = Enumerable
            .Range(0, sizes.Length)
            .OrderByDescending(index => sizes[index])
            .ToLookup(index => sizes[index] > Math.Min(MostNodesSideBySide, own / (2 * threads)));
        using (ProgressBar bar = context.StartProgress())
        {
            int workers = (int)Math.Clamp(options.MaxMemory / BytesOfEach ?? threads, 1, threads);
            Run([.. isLarge[true]], 1);
            Run([.. isLarge[false]], workers);

            void Run(int[] samples, int atOnce) =>
                Workers.Run(atOnce, samples.Length, (_, next) =>
                {
                    bar.Report("Samples", Interlocked.Increment(ref done) - 1, sizes.Length);
                    Take(parts, first, samples[next], threads / atOnce);
                });
        }

        Warnings.AddRange(
            Repeats.Gather(
                "In",
                from one in table.Samples.Zip(outcomes)
                from warning in one.Second?.Warnings ?? []
                select (one.First.Name, $"{warning.Kind}", Advice.For(warning))
            )
        );
    }

    private IReadOnlyList<SavedResult> Open(int index) =>
        failures[index] is { } error ? throw error
        : outcomes[index] is { } outcome ? SavedResultReader.Parse(outcome.Json, Entries[index].Source)
        : [];

    private void Take(StudyParts parts, int first, int index, int threads)
    {
        context.Cancellation.ThrowIfCancellationRequested();
        SampleData sample = table.Samples[index];
        try
        {
            outcomes[index] = parts.At(
                first + index,
                sample.Name,
                () => StudyParts.Hash(fingerprint.Value, sample.Name),
                () => Analyse(sample.Data ?? throw new UsageException(sample.Problem!), threads),
                (outcome, writer) => outcome.Write(writer),
                Outcome.Read
            );
        }
        catch (CmfptException error) when (error is not SolverUnavailableException)
        {
            failures[index] = error;
        }
    }

    private Outcome Analyse(NetworkData data, int threads)
    {
        Network network = InputLoader.Prepare(data, run);
        AnalysisOptions own = run.Analysis.ToOptions(data.Groups, showsNodes: false, data.NodeIds) with
        {
            Method = options.Method,
            Walks = options.Walks,
            Sources = run.SourceWeightsOf(data),
            Threads = threads,
        };
        PassageResult result = PassageTimes.Analyse(network, own, null, context.Cancellation);
        Polarisation? polarisation =
            Pair?.All(result.Classes.Contains) == true ? Polarisation.Between(result, Pair[0], Pair[1]) : null;
        SurveyErrors? survey = Resampling
            .Of(run, run.Analysis, data)
            ?.ErrorsOf(
                result,
                counts => Network.Prepare(data.Graph, counts, run.ToNetworkOptions()),
                own,
                new(context.Arguments, TextWriter.Null, TextWriter.Null, Screen.None, context.Cancellation)
            );
        using var text = new StringWriter();
        JsonOutput.WriteDocument(text, "run", Write);
        return new(text.ToString(), result.Warnings);

        void Write(Utf8JsonWriter json)
        {
            json.WriteResult(result);
            json.WriteNumber(ComparisonIndex.TableClasses, table.Classes.Names.Count);
            json.WriteBaselines(Baselines.Of(network));
            if (polarisation is not null)
            {
                json.WritePolarisation(polarisation);
            }

            json.WriteSurvey(survey, errors =>
                polarisation is not null && errors.Of(polarisation) is var (index, ratio)
                    ? [("polarisation", index), ("ratio", ratio)]
                    : []
            );
        }
    }

    /// <summary>A sample's result, with its warnings by kind. It is what a part of the study holds.</summary>
    private sealed record Outcome(string Json, IReadOnlyList<AnalysisWarning> Warnings)
    {
        public static Outcome Read(BinaryReader reader) =>
            new(
                reader.ReadString(),
                [
                    .. Enumerable
                        .Range(0, reader.ReadInt32())
                        .Select(_ => new AnalysisWarning((WarningKind)reader.ReadInt32(), reader.ReadString())),
                ]
            );

        public void Write(BinaryWriter writer)
        {
            writer.Write(Json);
            writer.Write(Warnings.Count);
            foreach (AnalysisWarning warning in Warnings)
            {
                writer.Write((int)warning.Kind);
                writer.Write(warning.Message);
            }
        }
    }
}
