namespace Cmfpt.Runner;

/// <summary>Renames files, all or none.</summary>
internal static class Replacement
{
    /// <summary>Held while files take their names, so that an interruption cannot leave half of them.</summary>
    public static Lock Gate { get; } = new();

    /// <summary>Makes the moves in order. At the first that meets a busy file, those before it are undone.</summary>
    /// <param name="moves">Only the last may replace a file, as that cannot be undone.</param>
    /// <param name="move">Renames one file.</param>
    /// <returns>The place of the move that failed, or null.</returns>
    /// <exception cref="IOException">A move could not be undone.</exception>
    public static int? Try(IReadOnlyList<(string From, string To)> moves, Action<string, string> move)
    {
        lock (Gate)
        {
            int done = 0;
            try
            {
                while (done < moves.Count && BusyFiles.Try(() => move(moves[done].From, moves[done].To)))
                {
                    done++;
                }
            }
            catch (IOException)
            {
                Undo(moves.Take(done), move);
                throw;
            }

            if (done == moves.Count)
            {
                return null;
            }

            Undo(moves.Take(done), move);
            return done;
        }
    }

    private static void Undo(IEnumerable<(string From, string To)> moves, Action<string, string> move)
    {
        foreach (var (from, to) in moves.Reverse())
        {
            // A scanner may have opened the file under its new name.
            if (!BusyFiles.Retry(() => move(to, from), BusyFiles.Patiently))
            {
                throw new IOException($"Cannot rename {to} back to {from}: another program has it open.");
            }
        }
    }
}
