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
        List<Notice> warnings = [];
        List<TermVotes> all = [],
            needMembers = [];
        bool usedMembers = false;
        foreach (string path in paths)
        {
            InputFile file = InputFile.At(path, cancellationToken).Unwrapped();
            bool isOrd = OrdFile.Recognises(file);
            if (!isOrd && (options.DescribesTable || !VoteviewTable.Recognises(file, options.Table)))
            {
                var table = new VoteTable(file, options, warnings);
                all.Add(table.Term);
                summary.Add($"Read {file.Name} as {table.Summary}.");
                usedMembers = true;
                continue;
            }

            TermVotes[] terms =
            [
                .. isOrd
                    ? OrdFile.Read(file, options.Table.Encoding)
                    : VoteviewTable.ReadVotes(file, options, warnings),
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

        if (needMembers.Count == 0 && !usedMembers && options.MembersPaths.Count > 0)
        {
            warnings.Add("The members table was not used: an .ord file gives the parties itself.");
        }

        TermVotes[] chosen = Choose(all, options, warnings);
        needMembers.ForEach(term => AddUnlisted(term, warnings));
        List<string> idle = [];
        RollCallTerm[] result = Array.ConvertAll(chosen, term => term.ToTerm(idle));
        if (idle.Count > 0)
        {
            warnings.Add(
                $"Left out {Wording.Count(idle.Count, "member")} who never voted yea or nay: {List(idle, 5)}."
            );
        }

        return new(result, summary, warnings);

        void ReadMembers(string path, IEnumerable<TermVotes> terms)
        {
            VoteviewTable.ReadMembers(
                InputFile.At(path, cancellationToken).Unwrapped(),
                options.Table,
                terms,
                warnings
            );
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

    /// <summary>Voters whom no members table lists stay in the graph, without a party.</summary>
    private static void AddUnlisted(TermVotes term, List<Notice> warnings)
    {
        int[] unlisted =
        [
            .. term
                .Voters.Where(id => !term.People.ContainsKey(id) && id is < FirstPresident or > LastPresident)
                .Order(),
        ];
        string finding =
            $"{Wording.Count(unlisted.Length, "voter")} of {term.Key} {(unlisted.Length == 1 ? "is" : "are")} "
            + $"not among the members ({List(unlisted.Select(id => Digits(id)), 5)}).";
        if (2 * unlisted.Length > term.Voters.Count())
        {
            throw term.File.Error(
                $"{finding} Name the members table of that Congress and chamber with {Option.MembersPaths}."
            );
        }

        if (unlisted.Length > 0)
        {
            warnings.Add($"{term.File.Name}: {finding}");
        }

        Array.ForEach(unlisted, id => term.People[id] = new(Digits(id), "", "", null));
    }
}
