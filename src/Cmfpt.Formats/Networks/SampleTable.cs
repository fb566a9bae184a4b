using Cmfpt.Solvers;

namespace Cmfpt.Formats;

/// <summary>One sample of a <see cref="SampleTable"/>.</summary>
public sealed class SampleData
{
    internal SampleData() { }

    /// <summary>Its value in the column of samples; those of several columns have slashes between.</summary>
    public string Name { get; internal init; } = "";

    /// <summary>Its value in the column of groups; empty if that was not asked for, or is empty or NA.</summary>
    public string Group { get; internal init; } = "";

    /// <summary>The same in the column of units.</summary>
    public string Unit { get; internal init; } = "";

    /// <summary>Its graph, with the classes of the whole table; null if its rows make none.</summary>
    public NetworkData? Data { get; internal init; }

    /// <summary>Why they make none.</summary>
    public Notice? Problem { get; internal init; }
}

/// <summary>The columns by which a <see cref="SampleTable"/> is read.</summary>
/// <param name="splitBy">Those that together name a sample.</param>
public sealed class SampleColumns(params IReadOnlyList<string> splitBy)
{
    /// <summary>Those that together name a sample.</summary>
    public IReadOnlyList<string> SplitBy => splitBy;

    /// <summary>The column of each sample's group, in the table of points or edges or in that of classes.</summary>
    public string? GroupBy { get; init; }

    /// <summary>The same of its unit, such as a donor.</summary>
    public string? UnitBy { get; init; }
}

/// <summary>A long table of points or edges, as a graph for each sample.</summary>
public sealed class SampleTable
{
    internal SampleTable() { }

    /// <summary>In natural order.</summary>
    public IReadOnlyList<SampleData> Samples { get; internal init; } = [];

    /// <summary>The classes of the nodes of all the samples. Any one sample may lack some.</summary>
    public Membership Classes { get; internal init; } = null!;

    /// <summary>A line on the graphs and one on the classes.</summary>
    public IReadOnlyList<string> Summary { get; internal init; } = [];

    /// <summary>The warnings on the whole. Each sample's data has those on its own graph.</summary>
    public IReadOnlyList<Notice> Notices { get; internal init; } = [];

    /// <summary>Reads each file once. A class table with the columns of samples may repeat ids.</summary>
    /// <param name="path">The table, which needs a header.</param>
    /// <param name="columns">How it is split.</param>
    /// <param name="options">
    /// As for one sample. Classes are chosen, cut and merged on the whole table, but counts are cut at each
    /// sample's own quantiles.
    /// </param>
    /// <param name="threads">How many graphs are built at once. Default: as the options say.</param>
    /// <param name="cancellationToken">Stops it.</param>
    /// <exception cref="InvalidInputException">A file cannot be read, or a sample has two groups or units.</exception>
    public static SampleTable Read(
        string path,
        SampleColumns columns,
        ReadOptions? options = null,
        int? threads = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(columns);
        options = (options ?? new()) with { Threads = threads is int asked ? Math.Max(1, asked) : options?.Threads };
        return new SampleReader(path, columns, options, cancellationToken).Read(options.ThreadCount);
    }
}
