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

    public static string Bytes(double bytes) =>
        bytes switch
        {
            >= 1L << 30 => Text($"{bytes / (1L << 30):N1} GiB"),
            >= 1L << 20 => Text($"{bytes / (1L << 20):N1} MiB"),
            _ => Text($"{bytes / (1L << 10):N1} KiB"),
        };
}
