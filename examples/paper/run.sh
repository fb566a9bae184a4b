#!/bin/bash
# Remakes the paper's figures and tables from the published data. README.md says which is where.
# Usage: run.sh DATA [OUT] [PART...]
set -euo pipefail

data=${1:?"Usage: $0 DATA [OUT] [lattices|brexit|congress|epidemics|metros|counties|quintiles ...]"}
out=${2:-out/paper}
shift $(($# < 2 ? $# : 2))
here=$(dirname "$0")
crime=(
    --outside "$data/us-crime/metros-crime-rates.csv" --outside-name-column cbsa
    --outside-columns "violent_per_100k,robbery_per_100k,aggravated_assault_per_100k"
)

# study FOLDER TITLE COMMAND...: what the command prints goes to FOLDER/log.txt.
study() {
    local folder=$out/$1 title=$2
    shift 2
    mkdir -p "$folder"
    echo "$title: $folder/report.html"
    "${CMFPT:-cmfpt}" "$@" --title "$title" --out "$folder" >"$folder/log.txt" 2>&1 || {
        tail -n 5 "$folder/log.txt" >&2
        return 1
    }
}

lattices() {
    local kind
    for kind in random clustered; do
        local model=$out/lattices/$kind/model
        "${CMFPT:-cmfpt}" generate $kind --size 25 --out "$model" >/dev/null 2>&1
        study lattices/$kind "Five $kind classes on a lattice" \
            run "$model/edges.csv" --classes "$model/classes.csv" --beside mean-field --restart
    done
    study lattices/shapes "The chain and the cylinder" shapes
    study lattices/gaussian "The Gaussian model" sweep
}

brexit() {
    local many=(--contiguity rook --permutations 10000 --restart)
    local seats=$data/brexit-constituencies areas=$data/brexit-local-authorities
    local estimates="$seats/Final estimates of the Leave vote share in the EU referendum.csv"
    local official=$areas/EU-referendum-result-data.csv
    study brexit/constituencies "Brexit: constituencies, by the estimated winner" \
        run "$seats/topo_wpc.json.gz" "${many[@]}" \
        --classes "$estimates" --class-column "Figure to use" --thresholds 0.5 --class-names Remain,Leave
    study brexit/constituency-shares "Brexit: constituencies, by estimated shares" \
        run "$seats/topo_wpc.json.gz" "${many[@]}" --realisations 10000 \
        --counts "$estimates" --count-columns "Figure to use" --class-names Leave,Remain
    study brexit/authorities "Brexit: local authorities, by the official winner" \
        run "$areas/topo_lad.json.gz" "${many[@]}" --classes "$official" --largest-of Remain,Leave
    study brexit/authority-shares "Brexit: local authorities, by official votes" \
        run "$areas/topo_lad.json.gz" "${many[@]}" --realisations 10000 --counts "$official" --count-columns Leave,Remain
}

congress() {
    local term
    study congress/series "Polarisation in the US Congress since 1929" \
        rollcall "$data"/senate-series/S*_votes.csv* "$data"/house-series/*.csv* --resume
    for term in 101 112 115; do
        study congress/senate-$term "Senate $term" rollcall "$data"/senate-series/S${term}_votes.csv*
    done
}

# epidemic FOLDER TITLE INPUT...: the first pair of rates is that of the paper's figure.
epidemic() {
    study "epidemics/$1" "Epidemics: $2" epidemic "${@:3}" \
        --rates 0.7/0.1,0.5/0.1,0.9/0.1,0.5/0.3,0.7/0.3,0.9/0.3,0.7/0.5,0.9/0.5
    sed "1d; s/^/$1,/" "$out/epidemics/$1/correlations.csv" >>"$out/epidemics/rows.csv"
}

epidemics() {
    local from=$data/sociopatterns
    rm -f "$out/epidemics/rows.csv"
    epidemic hospital "a hospital ward" "$from-hospital/detailed_list_of_contacts_Hospital.dat.gz"
    epidemic high-school "a high school" "$from-high-school-2013/High-School_data_2013.csv.gz"
    epidemic primary-school "a primary school" "$from-primary-school/primaryschool.csv.gz"
    epidemic office-2013 "an office in 2013" \
        "$from-workplace-2013/tij_InVS13.dat.gz" --classes "$from-workplace-2013/metadata_InVS13.dat"
    epidemic office-2015 "an office in 2015" \
        "$from-workplace-2015/tij_InVS15.dat.gz" --classes "$from-workplace-2015/metadata_InVS15.dat"
    sed '1!d; s/^/network,/' "$out/epidemics/hospital/correlations.csv" |
        cat - "$out/epidemics/rows.csv" >"$out/epidemics/table.csv"
    rm "$out/epidemics/rows.csv"
}

metros() {
    study metros "Residential segregation by income in US metropolitan areas" \
        compare "$here/metros.csv" --data "$data" --resume \
        --index xi --beside moran,gini,theil-h "${crime[@]}" --outside-mean
}

counties() {
    study counties "Residential and dynamic segregation in the core counties" \
        compare "$here/counties.csv" --data "$data" --resume \
        --index xi --versus dynamic-xi --beside moran,dynamic-moran,gini,dynamic-gini "${crime[@]}" --outside-mean
}

# The same comparisons, made fair: one response of the survey stands for about 16 households.
quintiles() {
    local fair=(--quantiles 5 --method annealed --resamples 30 --people-per-response 16 --resume --index xi)
    study quintiles/metros "Segregation by income quintile in US metropolitan areas" \
        compare "$here/metros.csv" --data "$data" "${fair[@]}" "${crime[@]}" --outside-mean
    study quintiles/counties "Segregation by income quintile in the core counties" \
        compare "$here/counties.csv" --data "$data" "${fair[@]}" --versus dynamic-xi "${crime[@]}" --outside-mean
}

[ $# -gt 0 ] || set -- lattices brexit congress epidemics metros counties quintiles
for part; do
    case $part in
    lattices | brexit | congress | epidemics | metros | counties | quintiles) ;;
    *) echo "There is no part $part." >&2 && exit 2 ;;
    esac
    began=$SECONDS
    $part
    echo "$part took $((SECONDS - began)) s."
done
