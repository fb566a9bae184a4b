using System.ComponentModel;
using Cmfpt.Formats;
using Cmfpt.Solvers;
using Cmfpt.Studies;

namespace Cmfpt.Runner;

[Verb("rollcall", HelpText = "Measure the polarisation of a legislature from its roll-call votes.")]
[Examples(
    "cmfpt rollcall S115_votes.csv --members S115_members.csv",
    "cmfpt rollcall hou112kh.ord --min-votes 10%",
    "cmfpt rollcall divisions.csv --members mps.csv --polarisation Labour,Conservative",
    "cmfpt rollcall HSall_votes.csv --chamber senate --congress 71:115 --out senate"
)]
internal sealed class RollCallCommand : StudyCommand
{
    private const string Input = "Input",
        Tables = "Tables other than Voteview's";

    [Value(
        "VOTES",
        Required = true,
        HelpText = "Voteview's votes tables or .ord files, each with any number of terms; or for each term a matrix of "
            + "members and roll calls, or a table with a row for each vote. - is standard input."
    )]
    public IEnumerable<string> Votes { get; set; } = [];

    [Category(Input)]
    [Option(
        "members",
        MetaValue = "FILE,FILE",
        HelpText = "The tables of members and parties. Default, for Voteview: X_members.csv beside X_votes.csv."
    )]
    public string? Members { get; set; }

    [Category(Input)]
    [Option("congress", MetaValue = "LIST", HelpText = "The Congresses to keep: A,B,C or FROM:TO. Default: all.")]
    public string? Congress { get; set; }

    [Category(Input)]
    [Option("chamber", MetaValue = "NAME", HelpText = "house or senate. Default: both.")]
    public string? Chamber { get; set; }

    [Category(Input)]
    [Option(
        "components",
        MetaValue = "RULE",
        HelpText = "If some members agree with none of the rest: largest (default), all (default with --horizon) or "
            + "strict."
    )]
    public string? Components { get; set; }

    [Category(Input)]
    [Option(
        "unlabelled",
        MetaValue = "RULE",
        HelpText = "For voters who are not among the members: walk (default), drop or strict."
    )]
    public string? Unlabelled { get; set; }

    [Category(Input)]
    [Option(
        "decimal",
        MetaValue = "MARK",
        HelpText = "point or comma, where a number such as 14,009 could be read both ways."
    )]
    public string? DecimalMark { get; set; }

    [Category(Input)]
    [Option(
        "encoding",
        MetaValue = "NAME",
        HelpText = "Such as windows-1250. Default: UTF-8 or UTF-16, else windows-1252."
    )]
    public string? Encoding { get; set; }

    [Category(Tables)]
    [Option("member-column", MetaValue = "C", HelpText = "The column of the members.")]
    public string? MemberColumn { get; set; }

    [Category(Tables)]
    [Option("party-column", MetaValue = "C", HelpText = "The column of the parties, in --members if that is given.")]
    public string? PartyColumn { get; set; }

    [Category(Tables)]
    [Option("roll-call-column", MetaValue = "C,C", HelpText = "The columns of the roll call, if each row is a vote.")]
    public string? RollCallColumn { get; set; }

    [Category(Tables)]
    [Option("vote-column", MetaValue = "C", HelpText = "The column of the votes, likewise.")]
    public string? VoteColumn { get; set; }

    [Category(Tables)]
    [Option("where", MetaValue = "C=V", HelpText = "Read only these rows, as in chamber=lower,year=2021.")]
    public string? Where { get; set; }

    [Category(Tables)]
    [Option("yea", MetaValue = "V,V", HelpText = "The values that mean yea. Default: the usual words and codes.")]
    public string? Yea { get; set; }

    [Category(Tables)]
    [Option("nay", MetaValue = "V,V", HelpText = "The values that mean nay. All others are then neither.")]
    public string? Nay { get; set; }

    [Option("polarisation", MetaValue = "A,B", HelpText = "The two parties. Default: D and R, or else the largest.")]
    public string? Polarised { get; set; }

    [Option(
        "majority",
        MetaValue = "PARTY",
        HelpText = "The majority party; for single terms, such as \"Senate 107=D,Senate 117=D\". Default: by seats."
    )]
    public string? Majority { get; set; }

    [Option(
        "min-votes",
        MetaValue = "N",
        HelpText = "Leave out members who cast fewer: a number, or a share such as 10%."
    )]
    public string? MinVotes { get; set; }

    [Option(
        "resamples",
        MetaValue = "N",
        HelpText = "Draws of the roll calls for the intervals; 0 skips them. Default: 199."
    )]
    public int Resamples { get; set; } = 199;

    protected override Func<string, CommandOutput> Gather(StudyParts parts, CommandContext context)
    {
        _ = Analysis.ToOptions();
        if (Analysis.StrataColumn is not (null or "state"))
        {
            throw new UsageException(
                $"For roll calls, {Flag("--shuffle-within")} takes strength or state, not \"{Analysis.StrataColumn}\"."
            );
        }

        if (Resamples is not (0 or >= Spread.FewestResamples))
        {
            throw new UsageException(
                $"{Flag("--resamples")} takes 0, or at least {Spread.FewestResamples} for a 95% interval."
            );
        }

        NetworkOptions trimming = TrimmingFlags.Rules(Components, Unlabelled, Analysis.Horizon is not null);
        Func<int, int> leastVotes = PartyChoice.LeastVotes(MinVotes);
        RollCallOptions reading = ToRollCallOptions();
        RollCallData data = Failure.Reading(
            Votes.Concat(reading.MembersPaths),
            () => RollCallReader.Read(Votes, reading, context.Cancellation)
        );
        context.Note(string.Join('\n', data.Summary));
        List<Notice> warnings = [.. data.Notices];
        context.Warn(warnings);

        var parties = new PartyChoice(data.Terms, Polarised, Majority);
        bool showsNodes = Out is not null || (!Json && data.Terms.Count == 1);
        TermJob[] jobs =
        [
            .. data.Terms.Select(term => new TermJob(term, parties, leastVotes(term.RollCalls), trimming)),
        ];
        List<AnalysedTerm> results = [];
        using (ProgressBar bar = context.StartProgress())
        {
            foreach ((int done, TermJob job) in jobs.Index())
            {
                // One bar runs through a whole series; a single term shows its own stages.
                bar.Report("Terms", done, jobs.Length);
                ProgressBar? stages = jobs.Length == 1 ? bar : null;
                if (job.Do(Analysis, showsNodes, Resamples, parts, stages, context.Cancellation) is { } one)
                {
                    results.Add(one);
                    warnings.AddRange(one.Warnings.Select(warning => (Notice)$"{one.Term}: {warning}"));
                }
            }
        }

        if (results.FindAll(one => one.Result.Polarisation is null) is { Count: > 0 } partial)
        {
            warnings.Add(
                $"Polarisation needs both {parties.Both}, so it is undefined for "
                    + $"{string.Join(", ", partial.Select(one => one.Term))}."
            );
        }

        if (results.SelectMany(one => one.RareVoters).ToArray() is [_, ..] rare)
        {
            warnings.Add(
                $"Some of the most isolated members cast few votes: {Wording.List(rare, 3)}. {Flag("--min-votes")} 10% "
                    + $"leaves such members out."
            );
        }

        warnings.AddRange([.. parts.Warnings]);
        context.Warn(warnings);
        var output = new RollCallOutput(results, parties, data.Summary, warnings.Worded());
        return command =>
            results.Count == 0
                ? throw new UsageException("No term is done yet.")
                : new("rollcall", output.Write, output.Write, folder =>
                {
                    output.Write(folder);
                    folder.WriteReport(() => RollCallReport.Build(output, command, context), Title, context);
                });
    }

    private int CongressNumber(double number) =>
        double.IsInteger(number) && number is >= 1 and < 1000
            ? (int)number
            : throw new UsageException(
                $"{Flag("--congress")} takes the numbers of Congresses, such as 115 or 71:115, not \"{Congress}\"."
            );

    private RollCallOptions ToRollCallOptions() =>
        new()
        {
            MembersPaths =
                Members is null ? []
                : File.Exists(Members) ? [Members]
                : Members.Split(','),
            Congresses = Array.ConvertAll(StudyFlags.Numbers("--congress", Congress) ?? [], CongressNumber),
            Chamber = Chamber is null ? null : FlagValue.Choice<Chamber>("--chamber", Chamber),
            MemberColumn = MemberColumn,
            PartyColumn = PartyColumn,
            RollCallColumn = RollCallColumn,
            VoteColumn = VoteColumn,
            Yea = Yea?.Split(',') ?? [],
            Nay = Nay?.Split(',') ?? [],
            Table = new()
            {
                Encoding = Encoding,
                Where = TableFlags.Items(Where),
                DecimalMark = FlagValue.Choice<DecimalMark>("--decimal", DecimalMark),
            },
        };
}
