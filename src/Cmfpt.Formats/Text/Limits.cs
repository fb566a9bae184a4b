namespace Cmfpt.Formats;

/// <summary>The sizes past which a file is refused. docs/reading.md states them.</summary>
internal static class Limits
{
    public const int LineLength = 1 << 22;
    public const int Columns = 100_000;
    public const int Depth = 64;
    public const int Nodes = 100_000_000;
    public const int Edges = 500_000_000;

    /// <summary>Nodes that a header may declare beyond two for each edge that the file really holds.</summary>
    public const int SpareNodes = 1_000_000;

    /// <summary>Nodes times classes in a table of counts.</summary>
    public const int CountCells = 250_000_000;

    public const long UnpackedBytes = 16L << 30;
    public const int BytesInMemory = 2_000_000_000;

    /// <summary>Past <see cref="RatioAppliesFrom"/> bytes, a file may unpack to this many times its size.</summary>
    public const int Ratio = 200;
    public const long RatioAppliesFrom = 1L << 30;
}
