using Cmfpt.Solvers;
using static Cmfpt.Formats.Phrases;

namespace Cmfpt.Formats;

/// <summary>Reads roll-call votes: Voteview's of the US Congress, and any legislature's from a table.</summary>
public static class RollCallReader
{
    // Voteview numbers the Presidents from Washington's 99869 upward. Members who changed party have lower numbers.
    private const int FirstPresident = 99_869,
        LastPresident = 99_999;

    /// <summary>
    /// Reads files of votes, gzipped or not. Voteview's tables and .ord files may each hold several Congresses and both
    /// chambers. Any other table is one term: a matrix of members and roll calls, or a row for each vote cast.
    /// </summary>
    /// <exception cref="InvalidInputException">A file cannot be read, the members are not found, or no term is left.</exception>
    public static RollCallData Read(
        IEnumerable<string> paths,
        RollCallOptions? options = null,
        CancellationToken cancellationToken = default
    )
    {
        ArgumentNullException.ThrowIfNull(paths);
        options ??= new();
        VoteCoding.Check(options);
        List<string> summary = [];
        List<InputFile> files = [];
        List<TermVotes> all = [],
            needMembers = [];
        Roster? roster = null;
        foreach (string path in paths)
        {
            InputFile file = Open(path);
            bool isOrd = OrdFile.Recognises(file);
            if (!isOrd && (options.DescribesTable || !VoteviewTable.Recognises(file, options.Table)))
            {
                roster ??= new([.. options.MembersPaths.Select(Open)], options);
                all.Add(new(TermKey.Of(file), file));
                summary.Add($"Read {file.Name} as {new VoteTable(all[^1], roster, options).Read()}.");
                continue;
            }

            if (isOrd && options.Table.Where.Count > 0)
            {
                throw file.Error($"an .ord file has no columns to choose rows by. Leave out {Option.GraphWhere}.");
            }

            TermVotes[] terms =
            [
                .. isOrd ? OrdFile.Read(file, options.Table.Encoding) : VoteviewTable.ReadVotes(file, options),
            ];
            if (terms.Length == 0)
            {
                throw file.Error("it holds no votes of any member. Check that the file is whole.");
            }

            all.AddRange(terms);
            summary.Add($"Read {file.Name} as a Voteview {(isOrd ? ".ord file" : "votes table")}: {Named(terms)}.");
            TermVotes[] kept = isOrd ? [] : Array.FindAll(terms, term => options.Keeps(term.Key));
            needMembers.AddRange(kept);
            if (kept.Length > 0 && options.MembersPaths.Count == 0)
            {
                string beside = MembersBeside(path)
                    ?? throw file.Error(
                        $"the votes do not give the parties. Name Voteview's members table with {Option.MembersPaths}."
                    );
                ReadMembers(beside, kept);
            }
        }

        foreach (string path in needMembers.Count > 0 ? options.MembersPaths : [])
        {
            ReadMembers(path, needMembers);
        }

        List<Notice> warnings = [];
        if (needMembers.Count == 0 && roster is null && options.MembersPaths.Count > 0)
        {
            warnings.Add("The members table was not used: an .ord file gives the parties itself.");
        }

        TermVotes[] chosen = Choose(all, options, warnings);
        needMembers.ForEach(AddUnlisted);
        roster?.WarnOfAbsent();
        List<string> idle = [];
        RollCallTerm[] result = Array.ConvertAll(chosen, term => term.ToTerm(idle));
        if (idle.Count > 0)
        {
            warnings.Add(
                $"Left out {Wording.Count(idle.Count, "member")} who never voted yea or nay: {List(idle, 5)}."
            );
        }

        var names = result
            .SelectMany(term => term.Members)
            .SelectMany(one => new[] { one.Party, one.Id, one.Name });
        return new(result, summary, [.. files.SelectMany(file => file.Warnings(names.OfType<string>())), .. warnings]);

        InputFile Open(string path)
        {
            files.Add(InputFile.At(path, cancellationToken).Unwrapped());
            return files[^1];
        }

        void ReadMembers(string path, IEnumerable<TermVotes> terms)
        {
            VoteviewTable.ReadMembers(Open(path), options.Table, terms);
            summary.Add($"Read the members from {path}.");
        }
    }

    private static string Named(IEnumerable<TermVotes> terms) => List(terms.Select(term => term.Key.ToString()), 6);

    private static string? MembersBeside(string path)
    {
        string name = Path.GetFileName(path);
        int word = name.LastIndexOf("votes", StringComparison.OrdinalIgnoreCase);
        if (word < 0)
        {
            return null;
        }

        string stem = path[..(path.Length - name.Length + word)] + "members";
        return new[] { name[(word + "votes".Length)..], ".csv", ".csv.gz" }
            .Select(ending => stem + ending)
            .FirstOrDefault(File.Exists);
    }

    private static TermVotes[] Choose(List<TermVotes> all, RollCallOptions options, List<Notice> warnings)
    {
        TermVotes[] chosen =
        [
            .. all.Where(term => options.Keeps(term.Key)).OrderBy(term => (term.Key.Chamber, term.Key.Congress)),
        ];
        if (chosen.Length == 0)
        {
            throw Refusal(
                all.Count == 0
                    ? "No file of votes was given."
                    : (Notice)$"No term is left. The votes are of {Named(all)}; check {Option.Congresses} and "
                        + $"{Option.Chamber}."
            );
        }

        if (chosen.GroupBy(term => term.Key).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw twice
                .Last()
                .File.Error($"the votes of {twice.Key} are also in {twice.First().File.Name}. Give each term once.");
        }

        if (options.Congresses.Except(chosen.Select(term => term.Key.Congress)).ToArray() is { Length: > 0 } absent)
        {
            warnings.Add($"There are no votes for Congress {List(absent.Select(congress => Digits(congress)), 8)}.");
        }

        return chosen;
    }

    private static void AddUnlisted(TermVotes term)
    {
        int[] ids = [.. term.Voters.Except(term.People.Keys).Where(id => id is < FirstPresident or > LastPresident)];
        term.LacksParties(
            ids.Length,
            $"{Wording.Count(ids.Length, "voter")} of {term.Key} {(ids.Length == 1 ? "is" : "are")} not among the "
                + $"members ({List(ids.Order().Select(id => Digits(id)), 5)}).",
            $"Name the members table of that Congress and chamber with {Option.MembersPaths}."
        );
        Array.ForEach(ids, id => term.People[id] = new(Digits(id), "", "", null));
    }
}
