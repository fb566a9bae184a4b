namespace Cmfpt.Formats;

/// <summary>US census identifiers, which exports write with or without their summary level.</summary>
internal static class CensusIds
{
    /// <summary>25025000100 for 1400000US25025000100. Any other id is returned as it is.</summary>
    public static ReadOnlySpan<char> Bare(ReadOnlySpan<char> id)
    {
        int mark = id.IndexOf("US");
        return mark is 5 or 7 && id.Length > mark + 2 && !id[..3].ContainsAnyExceptInRange('0', '9')
            ? id[(mark + 2)..]
            : id;
    }

    /// <summary>The id without its summary level and cut to <paramref name="length"/>, if a length is given.</summary>
    public static ReadOnlySpan<char> Prefix(ReadOnlySpan<char> id, int? length) =>
        length is int most ? Bare(id)[..Math.Min(most, Bare(id).Length)] : id;
}
