using System.Text;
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
    /// <param name="values">Every value in its cells of votes.</param>
    /// <param name="options">What the user says they mean.</param>
    public VoteCoding(InputFile file, IReadOnlyCollection<string> values, RollCallOptions options)
    {
        Func<string, int> meaning = options.Yea.Count > 0 ? Stated(file, values, options) : Usual(file, values);
        Dictionary<string, int> all = values.ToDictionary(value => value, value => meaning(Key(value)));
        codes = all.GetAlternateLookup<ReadOnlySpan<char>>();
        Summary = $"yea is {Listed(code => code is >= 1 and <= 3)}, nay is {Listed(code => code is >= 4 and <= 6)}";

        string Listed(Func<int, bool> has) =>
            all.Keys.Where(value => has(all[value])).Order(StringComparer.Ordinal).ToArray() is [_, ..] some
                ? string.Join(" or ", some)
                : "absent";
    }

    public string Summary { get; }

    public int this[ReadOnlySpan<char> cell] => codes[cell];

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
        options.Yea.Count > 0
            ? options.Yea.Concat(options.Nay).Select(Key).Contains(Key(value))
            : IsCode(Key(value)) || Words.GetValueOrDefault(Key(value)) is Yea or Nay;

    /// <summary>Whether a value is one that tables of votes use.</summary>
    public static bool IsKnown(string value) => IsCode(Key(value)) || Words.ContainsKey(Key(value));

    private static bool IsCode(string key) => key is "-1" or [>= '0' and <= '9'];

    // pandas writes 1 as 1.0 in a column that has empty cells.
    private static string Key(string value) =>
        Cells.Whole(value.Trim().Normalize(NormalizationForm.FormC).ToLowerInvariant().Replace('_', ' '));

    private static Func<string, int> Stated(InputFile file, IEnumerable<string> values, RollCallOptions options)
    {
        string[] yea = [.. options.Yea.Select(Key)],
            nay = [.. options.Nay.Select(Key)];
        return values.Select(Key).Intersect(yea).Any() && values.Select(Key).Intersect(nay).Any()
            ? key =>
                yea.Contains(key) ? Yea
                : nay.Contains(key) ? Nay
                : Neither
            : throw file.Error(
                $"no vote has the value of {Option.Yea}, or none that of {Option.Nay}. The votes are {Shown(values)}."
            );
    }

    private static Func<string, int> Usual(InputFile file, IReadOnlyCollection<string> values)
    {
        string[] others = [.. values.Select(Key).Distinct().Except(Words.Keys).Order(StringComparer.Ordinal)];
        bool hasWords = values.Any(value => Words.GetValueOrDefault(Key(value)) is Yea or Nay);
        Func<string, int>? number = others switch
        {
            [] => _ => Neither,
            _ when hasWords => null,
            ["0", "1"] => key => key == "1" ? Yea : Nay,
            ["-1", "1"] or ["-1", "0", "1"] => key => key switch
            {
                "1" => Yea,
                "-1" => Nay,
                _ => Neither,
            },
            _ when others.All(key => key is [>= '0' and <= '9']) && others.Contains("1") && others.Contains("6") =>
                key => key[0] - '0',
            _ => null,
        };
        return number is not null
            ? key => Words.TryGetValue(key, out int code) ? code : number(key)
            : throw file.Error(
                $"it is unclear what the votes {Shown(values)} mean. Name the values for and against with {Option.Yea} "
                    + $"and {Option.Nay}; all others then count as neither."
            );
    }

    private static string Shown(IEnumerable<string> values) =>
        List(values.Where(value => value.Length > 0).Order(StringComparer.Ordinal), MostValues);
}
