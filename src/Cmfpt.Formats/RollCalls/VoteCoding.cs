using System.Runtime.InteropServices;
using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Turns the values of a table of votes into Voteview's cast codes.</summary>
internal sealed class VoteCoding
{
    public const int MostValues = 24;
    private const int Yea = 1,
        Nay = 6,
        Neither = 9;

    private static readonly Dictionary<string, int> Words = new (int Code, string Words)[]
    {
        (Yea, "y,yea,yeas,yes,aye,ayes,for,favour,favor,in favour,in favor,true,content,+,pour,oui,ja,si,sì,sí,sim"),
        (Nay, "n,nay,nays,no,noe,noes,against,false,not content,contre,non,nein,nej,nee,não"),
        (Neither, "abstain,abstained,abstention,absent,present,excused,not voting,did not vote,no vote,nv,paired"),
        (Neither, ",na,n/a,nan,null,none,?,."),
    }.SelectMany(kind => kind.Words.Split(','), (kind, word) => (word, kind.Code)).ToDictionary();

    private readonly Dictionary<string, int>.AlternateLookup<ReadOnlySpan<char>> codes;

    /// <param name="file">The table.</param>
    /// <param name="cast">The values in its cells of votes, and how often each stands there.</param>
    /// <param name="options">What the user says they mean.</param>
    public VoteCoding(InputFile file, IEnumerable<KeyValuePair<string, int>> cast, RollCallOptions options)
    {
        var counts = cast.AggregateBy(value => Key(value.Key), 0, (sum, value) => sum + value.Value).ToDictionary();
        string[] values = [.. cast.Select(value => value.Key).Distinct().Order(StringComparer.Ordinal)];
        string shown = List(values.Except([""]), MostValues);
        var meant = options.Yea.Count > 0 ? Stated(file, [.. counts.Keys], options, shown) : Usual(file, counts, shown);
        codes = values
            .ToDictionary(value => value, value => meant.GetValueOrDefault(Key(value), Neither))
            .GetAlternateLookup<ReadOnlySpan<char>>();
    }

    public int this[ReadOnlySpan<char> cell] => codes[cell];

    /// <summary>Counts a cell among the values of a column, until there are too many for votes.</summary>
    public static void Count(Dictionary<string, int> values, ReadOnlySpan<char> cell)
    {
        if (values.Count <= MostValues)
        {
            CollectionsMarshal.GetValueRefOrAddDefault(values.GetAlternateLookup<ReadOnlySpan<char>>(), cell, out _)++;
        }
    }

    public static void Check(RollCallOptions options)
    {
        if (
            (options.Yea.Count > 0) != (options.Nay.Count > 0)
            || options.Yea.Select(Key).Intersect(options.Nay.Select(Key)).Any()
        )
        {
            throw Refusal($"Give both {Option.Yea} and {Option.Nay}, with no value in common.");
        }
    }

    /// <summary>Whether a value could be a yea or a nay.</summary>
    public static bool IsPosition(string value, RollCallOptions options) =>
        IsWordOfPosition(Key(value))
        || options.Yea.Concat(options.Nay).Select(Key).Contains(Key(value))
        || (options.Yea.Count == 0 && IsCode(Key(value)));

    /// <summary>Whether a value is one that tables of votes use, such as -9 or 99 for no vote.</summary>
    public static bool IsKnown(string value) =>
        Key(value) is var key && (IsCode(key) || Words.ContainsKey(key) || key.TrimStart('-').TrimEnd('9') is "");

    public override string ToString() =>
        string.Join(
            ", ",
            from value in codes.Dictionary
            where value.Key.Length > 0
            orderby value.Value
            group value.Key by (value.Value <= 3 ? "yea" : value.Value <= Nay ? "nay" : "neither") into kind
            select $"{kind.Key} is {string.Join(" or ", kind)}"
        );

    private static bool IsCode(string key) => key is "-1" or [>= '0' and <= '9'];

    private static string Key(string value) =>
        Numbers.Is(value)
            ? Cells.Text(Numbers.Value(value))
            : MemberColumns.Text(value.Trim()).ToLowerInvariant().Replace('_', ' ');

    private static Dictionary<string, int> Stated(InputFile file, string[] keys, RollCallOptions options, string shown)
    {
        string[] yea = [.. options.Yea.Select(Key).Intersect(keys)],
            nay = [.. options.Nay.Select(Key).Intersect(keys)];
        if (keys.Except([.. yea, .. nay]).FirstOrDefault(IsWordOfPosition) is { } word)
        {
            file.Warn($"{Quote(word)} counts as no vote. If it is one, add it to {Option.Yea} or {Option.Nay}.");
        }

        return yea.Length > 0 && nay.Length > 0
            ? yea.Concat(nay).ToDictionary(key => key, key => yea.Contains(key) ? Yea : Nay)
            : throw file.Error(
                $"no vote has the value of {Option.Yea}, or none that of {Option.Nay}. The votes are {shown}."
            );
    }

    private static bool IsWordOfPosition(string key) => Words.GetValueOrDefault(key) is Yea or Nay;

    private static Dictionary<string, int> Usual(InputFile file, Dictionary<string, int> counts, string shown)
    {
        Notice wayOut = $"the values for and against with {Option.Yea} and {Option.Nay}; all others are then neither.";
        string[] others = [.. counts.Keys.Except(Words.Keys).Order(StringComparer.Ordinal)];

        // Voteview's 2 to 5 are pairs and announced positions, far rarer than votes. Elsewhere 2 is against.
        bool isVoteviews = "2345".All(code => 2 * Times($"{code}") < Math.Min(Times("1"), Times("6")));
        if (others is ["-1", "0", "1"] && Times("0") > Times("-1"))
        {
            file.Warn($"read -1 as nay and 0 as neither, though 0 is more common. If 0 is nay, name {wayOut}");
        }

        return others switch
        {
            [] => Words,
            _ when counts.Keys.Any(IsWordOfPosition) => throw Unclear(),
            ["0", "1"] => new() { ["1"] = Yea, ["0"] = Nay },
            ["-1", "1"] or ["-1", "0", "1"] => new() { ["1"] = Yea, ["-1"] = Nay },
            _ when isVoteviews && others.All(key => key is [>= '0' and <= '9']) =>
                others.Except(["0"]).ToDictionary(key => key, key => key[0] - '0'),
            _ => throw Unclear(),
        };

        int Times(string key) => counts.GetValueOrDefault(key);

        Exception Unclear() => file.Error($"it is unclear what the votes {shown} mean. Name {wayOut}");
    }
}
