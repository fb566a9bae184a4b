using System.Text.RegularExpressions;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>The columns of a table that say who a member is. One that is absent is −1.</summary>
internal sealed partial record MemberColumns(int Id, int Party, int Name, int State)
{
    public static readonly string[] Ids = Split(
        "memberid legislatorid personid voterid mepid mpid bioguideid icpsr member legislator person voter mep mp "
            + "deputy senator representative name membername fullname id country"
    );
    private static readonly string[] Parties = Split(
        "party partyname partycode politicalparty parti partei partido group groupcode politicalgroup faction "
            + "fraktion caucus bloc class classname"
    );
    private static readonly string[] Names = Split("bioname name membername fullname lastname"),
        States = Split("stateabbrev state province region constituency country");

    public IEnumerable<int> All => [Id, Party, Name, State];

    public static MemberColumns Of(TableCursor table, string? id, string? party) =>
        new(
            id is null ? table.Find(Ids) : table.Column(id),
            party is null ? table.Find(Parties) : table.Column(party),
            table.Find(Names),
            table.Find(States)
        );

    public static string[] Split(string names) => names.Split(' ');

    /// <summary>A cell in its one spelling. pandas writes 1 as 1.0 in a column that has empty cells.</summary>
    public static string Text(ReadOnlySpan<char> cell) => Cells.Whole(Spelling.Canonical(cell).ToString());

    /// <summary>The member in the current row.</summary>
    public Legislator Read(TableCursor table)
    {
        string id = Id < 0 ? Digits(table.Line) : Text(table[Id]);
        Legislator member = id.Length > 0
            ? Named(id)
            : throw table.Error($"{table.Name(Id)} is empty, where a member is needed. Correct it or remove the row.");
        return member with
        {
            Name = Name < 0 ? member.Name : Text(table[Name]),
            State = State < 0 || State == Id ? member.State : Text(table[State]),
            Party = Party < 0 ? member.Party : table[Party] is "" or "NA" ? null : Text(table[Party]),
        };
    }

    /// <summary>R's pscl names a member "PELOSI (D CA-8)". Its parties are classed as Voteview's are.</summary>
    public static Legislator Named(string id) =>
        PsclName().Match(id) is { Success: true, Groups: [_, var name, var party, var state] }
            ? new(id, name.Value, state.Value, null) { Party = party.Value is "D" or "R" ? party.Value : "Other" }
            : new(id, "", "", null);

    [GeneratedRegex(@"^([^()]*[^() ]) +\(([^()]*[^() ]) +([A-Z]{2}|USA)(?:-\d+)?\)(?: \d+)?$")]
    private static partial Regex PsclName();
}
