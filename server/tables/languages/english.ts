import type { Vocabulary } from "./vocabulary.ts";

export const ENGLISH: Vocabulary = {
  name: "name label unit entity entities member faculty school",
  place: `state stname country countries nation region province territory geo geography geographic area county
    counties ctyname district canton department ward borough municipality municipalities commune city
    cities town constituency constituencies`,
  party: "party parties list",
  population: "population pop popn popestimate inhabitant resident people person voter elector electorate",
  vote: "vote",
  amount: "total count value size census",
  otherNumber: `% percent percentage pct share rate change growth variation evolution density rank ranking average
    mean per seat representative reps quota km sq`,
  time: "year date period time",
  code: "code id geoid fips iso nuts key abbr abbreviation no # index type",
  minimum: "minimum min minima minimal floor guaranteed",
  maximum: "maximum max maxima maximal ceiling cap",
  seat: "seat",
  tier: "tier priority priorities preference",
  weight: "weight weighting ticket entries chance",
  identifier: `id uid uuid guid identifier number num no n # code reference ref application applicant entrant entry
    candidate participant case file ticket registration confirmation lottery permit student pupil
    household app`,
  person: "name first last full given family surname child parent",
  email: "e?mail",
  phone: "\\w*phone tel mobile",
  identity: "ssn nino passport aadhaar",
  private: "surname address",
  filler: "of the by or and group level",
  total: "total subtotal sum overall",
  perhapsTotal: "all",
  title: `table census report list lottery application applicant apportionment export exported generated
    printed updated page seat population`,
  note: "note footnote source copyright",
  measure: "text string integer int numeric number count digit unit each optional required unique whole",
  ballot: "ballot paper cast number total all in eligible vote",
  noContestant: `blank invalid informal spoilt spoiled rejected void null unmarked overvote undervote electorate
    elector voter registered turnout abstention abstained nota`,
  valid: "valid formal",
  others: "other miscellaneous misc scattering scattered write remaining rest",
  unfit: `duplicate duplicated dup dupe withdrawn withdrew withdrawal withdraw cancell?ed cancellation
    ineligible ineligibility disqualified rejected denied invalid void voided deleted removed excluded
    spam`,
  fit: "eligible eligibility qualified valid",
  not: "not non no",
  yes: "y yes true t x 1 checked",
  no: "n no false f 0 na none unchecked",
};
