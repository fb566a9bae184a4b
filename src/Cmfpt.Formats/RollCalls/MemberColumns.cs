using System.Text.RegularExpressions;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>The columns of a table that say who a member is. One that is absent is −1.</summary>
internal sealed partial record MemberColumns(int Id, int Party, int Name, int State)
{
    private static readonly string[] Ids = Split(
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

    /// <summary>Reads the tables that give the members' parties.</summary>
    public static Dictionary<string, Legislator> ReadRoster(RollCallOptions options, CancellationToken cancellation)
    {
        Dictionary<string, Legislator> roster = [];
        foreach (string path in options.MembersPaths)
        {
            using TableCursor table = TableFiles.Read(InputFile.At(path, cancellation), options.Table);
            string? named = options.MemberColumn is { } column && table.Find(column) >= 0 ? column : null;
            MemberColumns columns = Of(table, named, options.PartyColumn);
            columns = columns with { Id = Math.Max(0, columns.Id) };
            columns = columns.Party < 0 && table.Header.Count == 2 ? columns with { Party = 1 - columns.Id } : columns;
            if (columns.Party < 0)
            {
                throw table.Table.File.Error(
                    $"it is unclear which column holds the parties. Name one with {Option.PartyColumn}: "
                        + $"{List(table.Header)}."
                );
            }

            while (table.Read())
            {
                Legislator member = columns.Read(table);
                if (!roster.TryAdd(member.Id, member) && roster[member.Id].Party != member.Party)
                {
                    throw table.Error($"{Quote(member.Id)} is listed with two parties. Keep one row for each member.");
                }
            }
        }

        return roster;
    }

    public static string[] Split(string names) => names.Split(' ');

    /// <summary>The member in the current row.</summary>
    public Legislator Read(TableCursor table)
    {
        string id = Id < 0 ? Digits(table.Line) : Text(Id);
        Legislator member = id.Length > 0
            ? Named(id)
            : throw table.Error($"{table.Name(Id)} is empty, where a member is needed. Correct it or remove the row.");
        return member with
        {
            Name = Name < 0 ? member.Name : Text(Name),
            State = State < 0 || State == Id ? member.State : Text(State),
            Party = Party < 0 ? member.Party : Text(Party) is not ("" or "NA") and var party ? party : null,
        };

        string Text(int column) => Cells.Whole(table[column].ToString());
    }

    /// <summary>R's pscl names a member "PELOSI (D CA-8)". Its parties are classed as Voteview's are.</summary>
    public static Legislator Named(string id) =>
        PsclName().Match(id) is { Success: true, Groups: [_, var name, var party, var state] }
            ? new(id, name.Value, state.Value, null) { Party = party.Value is "D" or "R" ? party.Value : "Other" }
            : new(id, "", "", null);

    [GeneratedRegex(@"^([^()]*[^() ]) +\(([^()]*[^() ]) +([A-Z]{2}|USA)(?:-\d+)?\)(?: \d+)?$")]
    private static partial Regex PsclName();
}
