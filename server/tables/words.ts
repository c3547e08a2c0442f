/** The words of headings, totals and notes, in English, Spanish, Portuguese, French and German. */

/** Lower-case words without accents. "POPESTIMATE2023" and "stateName" are two words each. */
export function wordsOf(text: string): string[] {
  const plain = text
    .slice(0, 300)
    .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
    .normalize("NFKD")
    .replace(/[\p{M}\p{Cf}]/gu, "");
  return plain.toLowerCase().match(/\p{L}+|\d+|[%#]/gu) ?? [];
}

/** A word, in the singular or with -s or -es, from a list of patterns with spaces between them. */
function anyOf(patterns: string): RegExp {
  return new RegExp(`^(?:${patterns.trim().split(/\s+/).join("|")})(?:e?s)?$`);
}

const VOCABULARY = {
  name: anyOf(`name nombre nome nom bezeichnung label unit unidad unidade unite einheit entity entities entidad entidade
    state stname estado etat staat staaten land lander laender bundesland bundeslander bundeslaender
    country countries pais pays nation region regiao regioe regionen province provincia provinz territory territorio
    territoire gebiet geo geography geographic area county counties ctyname condado comte kreis kreise landkreis
    district distrito bezirk canton kanton department departamento departement comunidad comunidade uf ward borough
    municipality municipalities municipio commune gemeinde gemeinden concelho city cities ciudad cidade ville stadt town
    constituency constituencies circunscripcion circonscription wahlkreis party parties partido parti partei parteien
    list lista liste member miembro membro membre mitglied faculty school`),
  population: anyOf(`population pop popn popestimate poblacion populacao \\w*bevolkerung\\w* \\w*bevoelkerung\\w*
    inhabitant habitante habitant einwohner\\w* resident residente people person persona pessoa personne personen
    vote voto voix stimmen \\w+stimmen voter votante votant elector electorate eleitor electeur inscrit wahler
    wahlberechtigte`),
  /** May head the populations if nothing else does. */
  amount: anyOf("total totale gesamt insgesamt count value valor valeur wert anzahl size census censo recensement"),
  /** Heads numbers that are not populations. */
  otherNumber:
    anyOf(`% percent percentage pct porcentaje percentual pourcentage prozent share anteil rate tasa taxa taux
    change growth variacion variacao variation evolution veranderung density densidad densidade densite \\w*dichte
    rank rang ranking average mean media moyenne per pro je seat escano asiento assento cadeira siege sitz sitze mandat
    mandate representative reps diputado deputado depute quota km sq superficie flache`),
  time: anyOf("year ano annee jahr date fecha data datum period periodo periode time stichtag"),
  code: anyOf(`code codigo cod id geoid fips iso nuts ags insee ibge ine key clave \\w*schlussel abbr abbreviation sigla
    no nr # index type tipo typ`),
  minimum: anyOf("minimum min minima minimo minimal minimale mindest\\w* floor guaranteed"),
  seat: anyOf("seat escano asiento assento cadeira siege sitz sitze mandate"),
  tier: anyOf(`tier priority priorities prioridad prioridade priorite prioritat prioritaet prioritatsstufe stufe vorrang
    nivel niveau preference`),
  weight:
    anyOf(`weight weighting ticket entries chance peso ponderacion poids ponderation gewicht gewichtung lose boleto
    bilhete billet`),
  identifier:
    anyOf(`id identifier identifiant identificador kennung kennzeichen number numero \\w*nummer num no nr n # code
    codigo reference ref referencia referenz application applicant entrant entry candidate participant case file ticket
    registration confirmation lottery permit solicitud solicitante expediente inscripcion inscricao candidato
    candidatura pedido protocolo demande demandeur dossier candidat candidature antrag antragsteller bewerber bewerbung
    aktenzeichen student pupil household app`),
  person: anyOf(`name nombre nome nom first last full given family surname apellido sobrenome prenom vorname nachname
    child parent`),
  /** Heads identifiers that belong to a person whatever they look like. */
  private:
    anyOf(`e?mail correo courriel \\w*phone tel telefon\\w* mobile movil celular handy ssn nino dni nie nif cpf curp
    nir passport pasaporte passaporte passeport reisepass\\w* personalausweis\\w* aadhaar surname apellido sobrenome
    prenom vorname nachname address direccion endereco adresse`),
  filler: anyOf(
    "of the by or and de del la le du da do d des der y e et und nach por par group level autonoma federativa",
  ),
  total: anyOf(`total totale totaux totais subtotal subtotais sum summe gesamt gesamtsumme gesamtergebnis zwischensumme
    insgesamt zusammen overall`),
  /** A total's label, but also a place: Somme is a French department. */
  perhapsTotal: anyOf("somme suma soma all ensemble todo toda tous alle"),
  title:
    anyOf(`table tabla tabela tableau tabelle census censo recensement zensus report informe relatorio rapport bericht
    list lista liste lottery sorteo sorteio tirage verlosung application applicant apportionment export exported
    generated printed updated page seat population poblacion populacao bevolkerung`),
};

type Topic = keyof typeof VOCABULARY;

/** Whether any word is on any of the topics. */
export function mentions(words: readonly string[], ...topics: Topic[]): boolean {
  return words.some((word) => topics.some((topic) => VOCABULARY[topic].test(word)));
}

/** Whether the words are on the topic, with nothing else among them but small words and those of `others`. */
export function isOnly(words: readonly string[], topic: Topic, ...others: Topic[]): boolean {
  return mentions(words, topic) && words.every((word) => mentions([word], topic, "filler", ...others));
}

const NOTE_START =
  /^(?:[#*†‡©¹²³⁴⁵⁶⁷⁸⁹]\s|[*†‡©¹²³⁴⁵⁶⁷⁸⁹]|(?:foot)?notes?\b|notas?\b|sources?\b|fuentes?\b|fontes?\b|quellen?\b|fu(?:ß|ss)noten?\b|anmerkung|hinweis|stand:|copyright|end of\b)/i;

/** "Source: …", "* provisional". */
export function startsNote(text: string): boolean {
  return NOTE_START.test(text);
}

/** A row of dashes or the like. */
export function isRule(text: string): boolean {
  return /^[-_=—–.*~ |+]{3,}$/.test(text);
}

/** Prose rather than a name. */
export function isNote(text: string): boolean {
  const { length } = text.split(/\s+/, 10);
  if (startsNote(text) || isRule(text) || /:(\s|$)/.test(text) || length >= 8) return true;
  return /^[([]?[\da-z][)\]/]\s/.test(text) || (length >= 4 && /^\d\s|\.$/.test(text));
}

/** What may stand above or below a table without being one of its rows. */
export function isCaption(text: string): boolean {
  const words = wordsOf(text);
  return isNote(text) || (mentions(words, "title", "time") && (words.length > 1 || isOnly(words, "title", "time")));
}

/** What tables put in place of a number that is not known. */
export function isMissingMark(text: string): boolean {
  return /^(?:[-–—−:.…?x*]+|\(?(?:n\.?\/?[ad]\.?|x)\)?|#[A-Z/0]+[!?]?|nan|null|none|unknown|tb[acd]|pending)$/i.test(
    text,
  );
}

const YES =
  /^(?:y|yes|true|t|x|1|[✓✔☑✅]\ufe0f?|checked|s|s[ií]|sì|sim|verdadero|verdadeiro|vero|o|oui|vrai|j|ja|wahr|waar|sant|sann|sand|kyllä|já)$/iu;
const NO =
  /^(?:|n|no|false|f|0|[-–—☐]|n\/?a|none|unchecked|n[aã]o|falso|non|faux|nein|falsch|nee|onwaar|nei|nej|falskt?|usann|ei)$/iu;

/** A yes or a no in any usual spelling, or null for anything else. An empty cell is a no. */
export function answerIn(text: string): boolean | null {
  return YES.test(text) ? true : NO.test(text) ? false : null;
}
