"""Copies of a project on a real server."""

import random
import shutil
import threading
import time

from ground import Copy, Team, ask_file, rows_of


class Merging(Team):
    def setUp(self):
        super().setUp()
        self.bo = self.clone("Bo")

    def both(self, anas, bos, conflicts=0):
        """Each edits offline. Ana's edits reach the server first."""
        for copy, lines in [(self.ana, anas), (self.bo, bos)]:
            for line in lines.split(";"):
                copy(line)
        self.sync_all(self.ana, self.bo)
        found = self.bo.ask("conflicts", None)["conflicts"]
        self.assertEqual(len(found), conflicts, found)
        return found

    def test_edits_of_different_things_merge_and_each_undoes_their_own(self):
        self.both("move /top/left --by 0,5,0; edit /top/plate --number P1", "move /top/right --by 0,0,7; rename /top/plate base")
        self.assertEqual([self.ana.place("/top/left")[1], self.ana.place("/top/right")[2]], [5, 7])
        self.assertIn("Bo has changed the same thing", self.ana.refusal("undo"))
        self.both("move /top/left --by 0,4,0", "move /top/right/c --by 0,0,1")
        self.both("undo", "move /top/right --by 0,0,1")
        self.assertEqual([self.bo.place("/top/left")[1], self.bo.place("/top/right")[2]], [5, 8])
        self.both("redo", "move /top/right --by 0,0,1; undo; undo; redo; undo")
        self.assertEqual([self.bo.place("/top/left")[1], self.bo.place("/top/right")[2]], [9, 7])

    def test_a_conflict_shows_both_sides_and_either_can_stand(self):
        found = self.both("move /top/left --by 0,5,0; rename /top/right east", "move /top/left --by 0,0,7; rename /top/right west", 2)
        side = found[0]["sides"][0]
        self.assertRegex(side["mine"], r"0, 7 mm")
        self.assertRegex(side["theirs"], r"5, 0 mm")
        self.assertIn("Ana: Move", side["their_edit"])
        self.assertIn("Yours:  west", self.bo("sync", 1).stdout)

        self.bo("conflicts 1 --keep mine")
        self.bo("conflicts 2 --keep theirs")
        self.sync_all(self.bo, self.ana)
        self.assertEqual(self.ana.place("/top/left")[1:], [0, 7])
        self.assertIn("/top/east", self.bo.paths())

    def test_two_parameters_of_one_part_give_the_part_with_both(self):
        self.both("set t=20", "set w=70")
        alone = Copy(self, "alone")
        self.maquette("new", "top", "-o", alone.file)
        alone(f"run {self.folder / 'build.txt'}")
        alone("set t=20 w=70")
        self.assertAlmostEqual(self.ana.node("/top/plate")["volume"], alone.node("/top/plate")["volume"], 3)
        self.both("set t=21", "set t=22", 1)

    def test_a_new_feature_follows_the_others_parameter(self):
        self.both("set w=70", "add /top rail; feature /top/rail add boss at=0,0 length=10 width=w depth=10")
        self.assertAlmostEqual(self.ana.node("/top/rail")["volume"], 7000, 3)

    def test_a_cycle_is_a_conflict(self):
        found = self.both("reparent /top/left --into /top/right", "reparent /top/right --into /top/left", 1)
        self.assertIn("contain itself", found[0]["sides"][0]["what"])
        self.assertIn("cannot be kept", self.bo.refusal("conflicts 1 --keep mine"))
        self.assertIn("/top/right/left/a", self.bo.paths())

    def test_building_on_what_was_deleted_is_a_conflict_either_way(self):
        self.both("delete /top/left", "add /top/left e --box 1,1,1", 1)
        self.both("add /top/right e --box 1,1,1", "delete /top/right", 2)

    def test_two_duplicates_and_two_rules_get_numbers_of_their_own(self):
        self.both(
            "duplicate /top/left/a --by 0,50,0; rule --clearance 1 --between /top/left /top/right",
            "duplicate /top/left/a --by 0,90,0; rule --clearance 2 --between /top/plate /top/right",
        )
        self.assertEqual([self.ana.place(f"/top/left/a:{ordinal}")[1] for ordinal in [2, 3]], [50, 90])
        self.assertEqual(len(self.ana.ask("rule")["rules"]), 2)

    def test_two_first_comments_share_a_thread(self):
        clash = self.bo.clash()["id"]
        self.both(f"review {clash} --comment One", f"review {clash} --comment Two --status reviewed")
        self.assertEqual([one["text"] for one in self.ana.clash()["comments"]].count("Two"), 1)
        self.assertEqual(len(self.ana.clash()["comments"]), 2)

    def test_a_decision_follows_the_others_renaming(self):
        self.both("rename /top/left/a first", f"review {self.bo.clash()['id']} --status approved")
        self.assertEqual(self.ana.clash()["status"], "approved")

    def test_a_renaming_takes_the_others_decision_along(self):
        self.both(f"review {self.ana.clash()['id']} --status approved", "rename /top/left/a first")
        self.assertEqual(self.ana.clash()["status"], "approved")

    def test_an_approval_lapses_with_the_others_move(self):
        self.both("move /top/left/b --by 0,1,0", f"review {self.bo.clash()['id']} --status approved")
        self.assertTrue(self.ana.clash()["lapsed"])

    def test_a_baseline_keeps_its_edits(self):
        self.both("move /top/left --by 0,5,0; move /top/left --by 0,5,0", "move /top/right --by 0,0,7; baseline mine")
        self.assertIn("No changes", self.maquette("compare", f"{self.ana.file}@mine", self.ana.file).stdout)

    def test_the_server_grants_a_claim_to_one_person(self):
        racers = [self.start(*copy.words("claim /top/left"), user=copy.user) for copy in [self.ana, self.bo]]
        errors = [racer.communicate()[1] for racer in racers]
        self.assertEqual(sorted(racer.returncode for racer in racers), [0, 2])
        self.assertIn("is claimed by", "".join(errors))

    def test_an_offline_edit_under_a_new_claim_is_a_conflict(self):
        found = self.both("claim /top/left", "move /top/left/a --by 1,0,0", 1)
        self.assertIn("claimed by Ana", found[0]["sides"][0]["what"])

    def test_a_copied_file_sends_its_edit_once(self):
        self.bo("move /top/left --by 0,5,0")
        twin = Copy(self, "twin")
        shutil.copy(self.bo.file, twin.file)
        self.ana("move /top/right --by 0,5,0")
        self.sync_all(self.ana, self.bo, twin)
        self.assertEqual(len(self.ana.ask("log")["steps"]), 3)


class Guarding(Team):
    def unsent_changeset(self, line):
        """The changeset of an edit that the server never gets."""
        spare = self.clone(f"spare{random.getrandbits(32)}")
        spare(line)
        return ask_file(spare.file, "SELECT changeset FROM outbox")[0][0]

    def add_deed(self, changeset, login="admin", kind="edit"):
        head = self.sql(f"SELECT head FROM maquette.project WHERE name = '{self.name}'")
        return self.sql(
            f"SELECT maquette.add_deed({self.project_id()}, {head} + 1, {random.getrandbits(60)}, '{kind}', 1, "
            f"'2030-01-01T00:00:00Z', 'Eve', 'Mischief', '\\x{changeset.hex()}', 10)",
            login,
            check=False,
        )

    def test_readers_and_commenters_cannot_edit_even_by_sql(self):
        move = self.unsent_changeset("move /top/left --by 0,5,0")
        note = self.unsent_changeset("raise Dent --at 0,0,0")
        project = self.project_id()
        for role in ["none", "read", "comment"]:
            login = self.member(role)
            for changeset in [move, note + move, note[:-3] + move]:
                self.assertIn("needs the role", self.add_deed(changeset, login))
            for statement in [
                "SELECT * FROM maquette.deed",
                "DELETE FROM maquette.deed",
                "UPDATE maquette.member SET role = 'own'",
                "DROP SCHEMA maquette CASCADE",
                f"SELECT maquette.set_role({project}, '{login}', 'edit')",
                f"SELECT maquette.add_results({project}, '')",
                f"SELECT maquette.add_shape({project}, 1, '', '')",
                f"SELECT maquette.add_image({project}, 1, 0, '')",
                f"SELECT maquette.add_shard({project}, 1, 0, '')",
            ]:
                self.assertRegex(self.sql(statement, login, False), "permission denied|must be owner|needs the role")
            self.assertEqual("needs the role" in self.add_deed(note, login), role != "comment")
        self.assertEqual(self.ana.ask("sync")["taken"], 1)

    def test_a_role_holds_in_the_copy_and_a_lowered_one_loses_nothing(self):
        login = self.member("comment")
        bo = self.clone("Bo", url=self.url.replace("admin", login))
        self.assertIn("Your role in this team is 'comment'", bo.refusal("move /top/left --by 0,5,0"))
        bo(f"review {bo.clash()['id']} --comment 'Too deep'")
        bo("sync")
        self.ana(f"team {login} --role edit")
        bo("sync")
        bo("move /top/left --by 0,5,0")
        self.ana(f"team {login} --role read")
        self.assertIn("role", bo.ask("sync", 1)["conflicts"][0]["sides"][0]["what"])
        self.sync_all(self.ana, bo)
        self.assertEqual(self.ana.clash()["comments"][0]["text"], "Too deep")
        self.ana(f"team {login} --role none")
        self.assertIn("no role", bo.refusal("sync"))

    def test_malformed_deeds_harm_no_copy(self):
        bo = self.clone("Bo")
        lines = ["move /top/left --by 0,5,0", "reparent /top/left --into /top/right", "set t=12", "raise Dent --at 0,0,0"]
        sound = [self.unsent_changeset(line) for line in lines]
        dice = random.Random(1)
        bad = [b"", b"T", b"T\x02\x01\x00par", b"T\x02\x01\x00history\x00\x12\x00\x05\x05", dice.randbytes(300)]
        bad += [one[: dice.randrange(1, len(one) - 1)] for one in sound for _ in range(5)]
        for changeset in bad:
            self.add_deed(changeset)
        self.add_deed(sound[0], kind="mischief")
        before = rows_of(self.ana.file)
        self.assertEqual(self.ana("sync").stderr.count("is skipped in every copy"), len(bad) + 1)
        self.assertEqual(rows_of(self.ana.file), before)

        # A changed byte may leave a deed that is sound. All copies must then take it alike.
        for _ in range(80):
            changed = bytearray(dice.choice(sound))
            changed[dice.randrange(len(changed))] = dice.randrange(256)
            self.add_deed(bytes(changed))
        bo("add /top e --box 1,1,1")
        self.sync_all(self.ana, bo, self.clone("Cy"))
        self.assertIn("/top/e", self.ana.paths(), bo("conflicts", None).stdout)
        self.ana("problems", None)

    def test_a_damaged_shape_or_image_is_never_taken_for_clean(self):
        self.ana("move /top/left --by 0,5,0")
        self.ana("sync")
        self.sql(f"SELECT maquette.add_image({self.project_id()}, 2, 0, 'rubbish')")
        self.sql(f"UPDATE maquette.shape SET geometry = 'rubbish' WHERE project = {self.project_id()}")
        self.assertEqual(len(self.clone("Bo").ask("check", 1)["unchecked"]), 5)

    def test_each_failure_names_its_cause_and_no_password(self):
        port = self.address.split(":")[2].split("/")[0]
        target = self.folder / "x.maq"
        for url, cause in [
            (self.url.replace("admin", "admin:hunter2"), "refused the login.*pgpass"),
            (self.url.replace("admin", "nobody"), "wants a password"),
            (self.url.replace("/postgres?", "/nowhere?"), "database's name"),
            (self.url + "x", "no project"),
            ("postgresql://admin:hunter2@[bad", "cannot be read"),
            ("postgresql://admin:hun@ter2@127.0.0.1/x", "cannot be read"),
        ]:
            complaint = self.maquette("clone", url, "-o", target, status=2).stderr
            self.assertRegex(complaint, cause)
            self.assertNotIn("ter2", complaint)
        self.assertFalse(target.exists())

        login = self.member("edit")
        self.maquette("clone", f"host=127.0.0.1 port={port} dbname=postgres user={login} password=secret project={self.name}", "-o", target)
        self.assertNotIn(b"secret", target.read_bytes())

    def test_work_goes_on_without_the_server(self):
        bo = self.clone("Bo")
        self.server("stop")
        try:
            self.assertRegex(self.ana.refusal("sync"), "cannot be reached.*Check the address")
            self.assertIn("cannot be reached", self.ana.refusal("claim /top/left"))
            self.ana("move /top/left --by 0,5,0")
            self.assertEqual(self.ana.clash()["verdict"], "fault")
            self.assertEqual(len(bo.ask("check", 1)["unchecked"]), 5)
        finally:
            self.server("start")
        self.sync_all(self.ana, bo)

    def test_an_older_client_is_told_to_upgrade(self):
        for table, column, rest in [("format", "version", ""), ("project", "format", f"WHERE name = '{self.name}'")]:
            self.sql(f"UPDATE maquette.{table} SET {column} = {column} + 1 {rest}")
            try:
                self.assertIn("Upgrade Maquette", self.ana.refusal("sync"))
            finally:
                self.sql(f"UPDATE maquette.{table} SET {column} = {column} - 1 {rest}")

    def test_a_restored_server_is_noticed_and_the_work_can_be_shared_anew(self):
        self.ana("move /top/left --by 0,5,0")
        self.ana("sync")
        project = self.project_id()
        self.sql(f"DELETE FROM maquette.deed WHERE project = {project} AND number = 2; UPDATE maquette.project SET head = 1 WHERE id = {project}")
        self.assertIn("restored from a backup", self.ana.refusal("sync"))
        self.ana("share --stop")
        self.assertIn("already", self.ana.refusal(f"share '{self.url}'"))
        self.ana(f"share '{self.url}2'")
        self.assertEqual(self.clone("Bo", url=self.url + "2").place("/top/left")[1], 5)

    def test_a_strangers_file_connects_to_nothing_by_itself(self):
        bo = self.clone("Bo")
        ask_file(bo.file, "UPDATE team SET trust = 1")
        self.assertIn("If you trust that server", bo("check", 1).stderr)
        bo("sync")
        self.assertEqual(bo.ask("check", 1)["unchecked"], [])


class Scaling(Team):
    def shapes_in(self, copy):
        return ask_file(copy.file, "SELECT count(*) FROM model WHERE length(geometry) > 0")[0][0]

    def test_shapes_come_as_they_are_needed(self):
        bo = self.clone("Bo")
        self.assertEqual(len(bo.ask("tree")["occurrences"]), 8)
        self.assertEqual(self.shapes_in(bo), 0)
        self.assertEqual(bo.clash()["id"], self.ana.clash()["id"])
        self.assertEqual(self.shapes_in(bo), 4)

    def test_a_subassembly_comes_with_its_surroundings(self):
        bo = self.clone("Bo", "--within", "/top/left")
        self.assertEqual([one["path"] for one in bo.ask("check", 1)["unchecked"]], ["/top/right/c", "/top/right/d"])
        bo("move /top/left --by 0,1,0")
        bo("rename /top/right/c far")
        self.ana("move /top/right --by -185,0,0")
        self.sync_all(self.ana, bo)
        found = bo.ask("check", 1)
        self.assertEqual((found["unchecked"], len(found["findings"])), ([], len(self.ana.ask("check", 1)["findings"])))

    def test_what_one_has_checked_no_other_checks(self):
        self.ana("check", 1)
        self.ana("sync")
        bo = self.clone("Bo")
        bo("check", 1)
        self.assertEqual(ask_file(bo.file, "SELECT count(*) FROM unsent_result"), [(0,)])
        self.assertGreater(ask_file(bo.file, "SELECT count(*) FROM pair_result")[0][0], 0)

    def test_a_clone_takes_only_the_end_of_a_long_history(self):
        for _ in range(210):
            self.ana("move /top/left --by 0,1,0")
        self.ana("sync")
        bo = self.clone("Bo")
        self.assertEqual((len(bo.ask("log")["steps"]), bo.place("/top/left")[1]), (100, 210))
        self.assertIn("clone --history", self.maquette("compare", f"{bo.file}@5", bo.file, status=2).stderr)
        self.assertEqual(rows_of(self.clone("Cy", "--history").file), rows_of(self.ana.file))

    def test_shards_give_the_unsharded_result_and_a_missing_one_is_reported(self):
        wiper = Copy(self, "wiper")
        self.maquette("demo", "wiper", "-o", wiper.file)
        for name, end in [("Whole", 360), ("Half", 180)]:
            wiper(f"motion --drive /wiper/crank --ground /wiper/frame --to {end} --save {name}", None)
        url = self.url + "w"
        wiper(f"share '{url}'")
        nodes = [self.clone(f"node{number}", url=url) for number in range(4)]
        nodes[0]("problems --shard 1/3")
        nodes[2]("problems --shard 3/3")
        self.assertIn("these are missing: 2.", nodes[3].refusal("problems --gather 3"))
        nodes[1]("problems --shard 2/3")
        self.assertIn("done already", nodes[0]("problems --shard 2/3").stdout)
        gathered, alone = nodes[3].ask("problems --gather 3", 1), wiper.ask("problems", 1)
        for field in ["problems", "findings", "unchecked"]:
            self.assertEqual(gathered[field], alone[field])
        self.assertEqual(len(gathered["problems"]), 1)

        nodes[3]("move /wiper/sensor --by 0,0,1")
        self.assertIn("Sync first", nodes[3].refusal("problems --gather 3"))
        nodes[3]("sync")
        self.assertIn("missing: 1, 2, 3", nodes[3].refusal("problems --gather 3"))

    def test_shards_import_many_files_in_their_order(self):
        files = [self.folder / f"{name}.step" for name in "pqr"]
        for file, part in zip(files, ["left", "plate", "right"]):
            self.ana(f"export -o {file} --parts /top/{part}")
        bo, alone = self.clone("Bo"), self.clone("alone")
        self.maquette("import", *files, "-o", bo.file, "--shard", "2/2")
        self.assertIn("missing: 1", self.maquette("import", *files, "-o", self.ana.file, "--gather", "2", status=2).stderr)
        self.maquette("import", *files, "-o", bo.file, "--shard", "1/2")
        self.maquette("import", *files, "-o", self.ana.file, "--gather", "2")
        for file in files:
            self.maquette("import", file, "-o", alone.file, "--into", "/top")
        self.sync_all(self.ana, bo)
        self.assertEqual(bo.ask("tree --mass"), alone.ask("tree --mass"))


class Storm(Team):
    """Eight copies make 2,000 edits, while they and the server are killed and their lines are cut."""

    def random_edit(self, dice, number, paths):
        part, other = dice.choice(paths), dice.choice(paths)
        # Each of these can double the product, which could grow to millions of paths within one run.
        growing = [f"duplicate {part} --by 0,0,20", f"reparent {part} --into {other}"] if len(paths) < 500 else []
        return dice.choice(
            [f"move {part} --by {dice.randint(-9, 9)},{dice.randint(1, 9)},0"] * 8
            + [f"edit {part} --set Finish=f{number}", f"raise p{number} --on {part} --at 0,0,0"] * 3
            + [f"rename {part} n{number}", f"group {part} --name g{number}"]
            + [f"delete {part}", f"set {dice.choice('tw')}={dice.randint(50, 70)}", *growing]
        )

    def attempt(self, copy, line, dice):
        """Returns what it printed, or None unless it was acknowledged."""
        process = self.start(*copy.words(line), user=copy.user)
        if line != "undo" and dice.random() < 0.08:
            time.sleep(dice.uniform(0, 0.25))
            process.kill()
        out, err = process.communicate()
        if process.returncode not in [0, 1, 2, -9] or "damaged" in err or "skipped" in err or "another program" in err:
            self.faults.append(f"{line}: {process.returncode} {err}")
        return out if process.returncode in [0, 1] else None

    def work(self, copy, seed):
        dice = random.Random(seed)
        paths, made = [], 0
        for number in range(seed * 10_000, (seed + 1) * 10_000):
            if made == 250:
                return
            if not paths or dice.random() < 0.3:
                self.attempt(copy, "sync", dice)
                paths = copy.paths()[1:]
            # Each edit leaves a mark of its own, by which it can be found.
            lines = [self.random_edit(dice, number, paths)] if len(paths) > 5 else [f"add /top n{number} --box 5,5,5"]
            script = self.write(f"e{number}", "\n".join([*lines, f"edit /top --set e{number}=1"]))
            if dice.random() < 0.05:
                said = self.attempt(copy, "undo", dice) or ""
                if said.startswith("Undone: Run e"):
                    self.undone.add(said.split()[2])
            elif self.attempt(copy, f"run {script}", dice):
                self.made[script.name] = copy
                made += 1

    def test_all_copies_end_alike_and_no_edit_is_lost(self):
        self.made, self.undone, self.faults = {}, set(), []
        copies = [self.clone(f"user{number}", "--shapes") for number in range(8)]
        threads = [threading.Thread(target=self.work, args=(copy, seed)) for seed, copy in enumerate(copies)]
        for thread in threads:
            thread.start()
        blows = 0
        while any(thread.is_alive() for thread in threads):
            time.sleep(2)
            if (blows := blows + 1) % 6 == 0:
                self.server("crash")
                self.server("start")
            else:
                self.sql("SELECT pg_terminate_backend(pid) FROM pg_stat_activity WHERE application_name = 'maquette'")

        self.sync_all(*copies, self.ana, self.clone("late", "--history"))
        self.assertEqual((self.faults, len(self.made)), ([], 2000))
        marks = {name for (name,) in ask_file(self.ana.file, "SELECT name FROM attribute")}
        listed = {
            (one["description"].startswith("Undo"), one["description"].split()[-3])
            for copy in copies
            for one in copy.ask("conflicts", None)["conflicts"]
        }
        lost = [name for name in self.made if name not in marks | self.undone and (False, name) not in listed]
        kept = [name for name in self.undone & marks if (True, name) not in listed]
        self.assertEqual((lost, kept), ([], []))
        self.assertGreater(len(marks), 1000)
        self.assertEqual(ask_file(self.ana.file, "PRAGMA foreign_key_check"), [])
        self.assertEqual(self.ana.ask("check", None)["unchecked"], [])
