using System.Globalization;

namespace Cmfpt;

/// <summary>Phrases for messages, the same in every locale.</summary>
internal static class Wording
{
    public static string Text(FormattableString text) => text.ToString(CultureInfo.InvariantCulture);

    public static string Count(long count, string noun) =>
        Text($"{count:N0} {noun}{(count == 1 ? "" : noun.EndsWith('s') ? "es" : "s")}");

    /// <summary>The first few items, and how many more there are.</summary>
    public static string List(IEnumerable<string> items, int most = 12)
    {
        string[] all = [.. items];
        return string.Join(", ", all.Take(most)) + (all.Length > most ? Text($" and {all.Length - most:N0} more") : "");
    }

    public static string ShortOfMemory =>
        $"takes more than the {Bytes(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes)} of memory that this process may "
        + "use. Give it more, or give only the data that is needed, unpacked and as CSV.";

    /// <summary>What another library says went wrong, without the type and the trace that some put in it.</summary>
    public static string Cause(Exception error)
    {
        error = error is AggregateException ? error.GetBaseException() : error;
        string said = error.Message.Split('\n')[0].Split("Exception: ")[^1].Trim().TrimEnd('.');
        return said.Length == 0 || said.Contains("Exception", StringComparison.Ordinal) ? "no cause is given" : said;
    }

    public static string Bytes(double bytes) =>
        bytes switch
        {
            >= 1L << 30 => Text($"{bytes / (1L << 30):N1} GiB"),
            >= 1L << 20 => Text($"{bytes / (1L << 20):N1} MiB"),
            _ => Text($"{bytes / (1L << 10):N1} KiB"),
        };
}
