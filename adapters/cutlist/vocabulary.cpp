#include "adapters/cutlist/vocabulary.hpp"

#include <algorithm>
#include <array>

#include "adapters/cutlist/spelling.hpp"
#include "core/model/length_text.hpp"

namespace cutplan {
namespace {

struct FieldWords {
    std::string_view name;
    std::string_view good;
    std::string_view weak;
};

/// In the order of Field.
constexpr std::array<FieldWords, 13> field_words{{
    {"length",
     "length lengths lenght len lgth lng partlength piecelength cutlength cuttinglength itemlength finishedlength "
     "requiredlength lengtheach lange laenge langen zuschnittlange zuschnittlaenge schnittlange schnittlaenge "
     "teillange teilelange einzellange longueur longueurs longueurdecoupe longueurpiece longitud largo longituddecorte "
     "largodecorte comprimento comprimentodecorte compr lunghezza lengte mm cm inch inches ft feet",
     "l size cut cutsize long lg comp width rollwidth slitwidth height dimension measure measurement breite zuschnitt "
     "mass abmessung largeur laize taille cote ancho medida tamano largura tamanho"},
    {"quantity",
     "quantity quantities qty qnty quant count pcs pieces piececount partcount partquantity partqty qtyrequired "
     "requiredqty quantityrequired qtyreq reqqty orderqty orderquantity totalqty totalquantity numberofpieces "
     "noofpieces numberofparts noofpcs demand anzahl anz menge stuck stueck stk stck stuckzahl stueckzahl quantite "
     "quantites qte nb nbre nbr nombredepieces cantidad cant ctd piezas uds quantidade qtd qtde qtdade pecas quantita "
     "aantal",
     "amount number num n q required needed units copies repeat bedarf nombre unidades"},
    {"max_quantity", "maxquantity maxqty quantitymax qtymax maxmenge hochstmenge quantitemax cantidadmaxima", ""},
    {"cost", "cost unitcost costeach price unitprice kosten preis stuckpreis cout prix coste costo precio custo preco",
     ""},
    {"id", "id lineid partid pieceid itemid stockid", "line lineno pos position posnr no nr itemno ligne linea linha"},
    {"label",
     "label name part partname partlabel piece mark piecemark bezeichnung teil bauteil benennung nom designation "
     "libelle etiquette repere etiqueta pieza nome peca rotulo",
     "description desc item tag ref reference partno partnumber beschreibung artikel descripcion denominacion nombre "
     "referencia descricao designacao"},
    {"material",
     "material materials mat materialname materialcode materialid materialtype werkstoff materiau materiaux matiere "
     "materiel materiale materiaal",
     ""},
    {"order", "order orderid orderno ordernumber auftrag auftragsnummer auftragsnr commande pedido encomenda",
     "job jobno po bestellung orden ordem"},
    {"unit", "unit units uom lengthunit einheit unite unidad unidade", ""},
    {"enabled", "enabled enable active include included use aktiv aktiviert actif activo habilitado ativo ativado", ""},
    {"disabled", "disabled inactive skip exclude excluded ignore inaktiv inactif inactivo inativo", ""},
    {"profile", "profile section crosssection grade alloy species profil querschnitt gute guete perfil seccion secao",
     ""},
    {"dimension",
     "width thickness height diameter size colour color finish breite dicke starke hohe durchmesser farbe largeur "
     "epaisseur diametre couleur ancho espesor grosor diametro largura espessura cor",
     ""},
}};

constexpr std::string_view stock_lengths = "stocklength barlength stangenlange lagerlange longueurbarre";
constexpr std::string_view stock_quantities = "available instock onhand stockquantity stockqty bestand disponible";
constexpr std::string_view total_words =
    "total totals subtotal sum summe gesamt gesamtsumme gesamtmenge gesamtlange insgesamt zwischensumme totaux somme "
    "suma totales soma totais totale totaal Σ";

/// The letters from ß to ÿ, without their accents.
constexpr std::string_view latin_letters = "saaaaaaaceeeeiiiidnooooo ouuuuyty";

std::string joined(const std::vector<std::string>& words) {
    std::string key;
    for (const std::string& word : words) {
        key += word;
    }
    return key;
}

/// Takes a last word or two such as `mm` or `in mm` off a header.
std::optional<Unit> take_unit(std::vector<std::string>& words) {
    const std::optional<Unit> unit = words.empty() ? std::nullopt : unit_word(words.back());
    if (unit && words.size() > 1) {
        words.pop_back();
        if (words.size() > 1 && is_among(words.back(), "in en em")) {
            words.pop_back();
        }
    }
    return unit;
}

}  // namespace

std::string field_name(Field field) {
    return std::string{field_words.at(static_cast<std::size_t>(field)).name};
}

std::vector<std::string> field_names() {
    std::vector<std::string> names;
    for (std::size_t index = 0; index <= static_cast<std::size_t>(Field::disabled); ++index) {
        names.emplace_back(field_words[index].name);
    }
    return names;
}

std::optional<Field> parse_field(std::string_view name) {
    for (std::size_t index = 0; index <= static_cast<std::size_t>(Field::disabled); ++index) {
        if (plain_key(name) == plain_key(field_words[index].name)) {
            return static_cast<Field>(index);
        }
    }
    return plain_key(name) == "qty" ? std::optional{Field::quantity} : std::nullopt;
}

std::vector<std::string> plain_words(std::string_view text) {
    constexpr std::size_t longest_name = 200;
    std::vector<std::string> words(1);
    for (const char32_t written : plain_letters(text.substr(0, longest_name))) {
        const char32_t letter =
            written >= U'ß' && written <= U'ÿ' ? static_cast<unsigned char>(latin_letters[written - U'ß']) : written;
        const bool accent = letter >= 0x300 && letter < 0x370;
        if ((letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ||
            (letter > 0xFF && !accent && (letter < 0x2000 || letter > 0x3000) && letter != 0xFEFF)) {
            append_utf8(words.back(), letter);
            words.back() += written == U'ß' ? "s" : "";
        } else if (!accent && !words.back().empty()) {
            words.emplace_back();
        }
    }
    std::erase(words, "");
    return words;
}

std::string plain_key(std::string_view text) {
    return joined(plain_words(text));
}

bool is_among(std::string_view word, std::string_view words) {
    for (std::size_t at = words.find(word); !word.empty() && at != std::string_view::npos;
         at = words.find(word, at + 1)) {
        const std::size_t end = at + word.size();
        if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) {
            return true;
        }
    }
    return false;
}

HeaderName::HeaderName(std::string_view text) {
    const std::size_t open = std::min(text.find_first_of("(["), text.size());
    std::vector<std::string> words = plain_words(text.substr(0, open));
    if (open < text.size()) {
        const std::string_view inside = text.substr(open + 1, text.find_first_of(")]", open) - open - 1);
        std::vector<std::string> said = plain_words("unit " + std::string{inside});
        unit = said.size() == 1 ? parse_unit(inside) : take_unit(said);
        unit = said.size() == 1 ? unit : std::nullopt;
        remark = unit ? "" : trimmed(inside);
    }
    if (words.size() > 1 && is_foreign_unit(words.back())) {
        remark = words.back();
        words.pop_back();
    } else if (!unit) {
        unit = text.ends_with('"') && !text.starts_with('"') ? Unit::in : take_unit(words);
    }
    key = joined(words);
    // `LengthMM` has no gap to split at.
    for (const std::string_view suffix : {"mm", "cm", "in", "inches", "ft"}) {
        const std::string stem = key.substr(0, key.size() - std::min(key.size(), suffix.size()));
        if (!unit && key.ends_with(suffix) && is_among(stem, field_words.front().good)) {
            unit = parse_unit(suffix);
            key = stem;
        }
    }
}

int HeaderName::names(Field field, ListOf kind) const {
    const FieldWords& words = field_words.at(static_cast<std::size_t>(field));
    const bool of_stock = kind == ListOf::stock && ((field == Field::length && is_among(key, stock_lengths)) ||
                                                    (field == Field::quantity && is_among(key, stock_quantities)));
    return of_stock || is_among(key, words.good) ? 2 : (is_among(key, words.weak) ? 1 : 0);
}

std::optional<Unit> unit_word(std::string_view text) {
    constexpr std::array<std::string_view, 5> names{"milimetros", "centimetros", "metros",
                                                    "pouces pulgadas pulg polegadas pol", "fuss pieds pies pes"};
    const std::string key = plain_key(text);
    for (std::size_t index = 0; index < names.size(); ++index) {
        if (is_among(key, names[index])) {
            return static_cast<Unit>(index);
        }
    }
    const bool in_brackets = text.size() > 2 && (text.front() == '(' || text.front() == '[');
    return parse_unit(in_brackets ? text.substr(1, text.size() - 2) : text);
}

bool is_foreign_unit(std::string_view text) {
    return is_among(plain_key(text), "yd yds yard yards dm km um mil mils thou");
}

bool is_piece_word(std::string_view text) {
    return text == "×" || is_among(plain_key(text),
                                   "x pc pcs pce piece pieces ea each off st stk stck stuck stueck u "
                                   "ud uds un und unid pz pzs pzas piezas pecas");
}

bool is_tick(std::string_view text) {
    return is_among(text, "x X ✓ ✔ ☑ ✅ *");
}

std::optional<bool> yes_or_no(std::string_view text) {
    const std::string key = plain_key(text);
    if (is_tick(text) || is_among(text, "1.0 1,0") ||
        is_among(key, "1 true t yes y on enabled ja j wahr oui vrai si verdadero sim verdadeiro")) {
        return true;
    }
    if (is_among(text, "- ✗ ✘ ☐ ❌") || is_among(key, "0 00 false f no n off disabled nein falsch non faux falso nao")) {
        return false;
    }
    return std::nullopt;
}

bool starts_as_total(std::string_view text) {
    const std::vector<std::string> words = plain_words(text);
    const std::size_t first = words.size() > 1 && is_among(words.front(), "grand sub sous") ? 1 : 0;
    return !words.empty() && is_among(words[first], total_words);
}

bool is_only_total(std::string_view text) {
    const std::vector<std::string> words = plain_words(text);
    return std::all_of(words.begin(), words.end(), [](const std::string& word) {
        return is_among(word, total_words) || is_among(word, "grand sub sous general geral parts all de") ||
               is_among(word, field_words[0].good) || is_among(word, field_words[1].good);
    });
}

bool names_stock(std::string_view sheet) {
    const std::vector<std::string> words = plain_words(sheet);
    return std::any_of(words.begin(), words.end(), [](const std::string& word) {
        return is_among(word, "stock stocks inventory remnants offcuts lager bestand reste existencias estoque");
    });
}

}  // namespace cutplan
