from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from analyses.access import OWNERS
from analyses.models import Member, Role
from analyses.services.members import add_member, change_role, remove_member
from analyses.web.api import ObjectView, ProjectView


class RoleSerializer(serializers.Serializer[Any]):
    role = serializers.ChoiceField(Role.choices)


class MemberSerializer(RoleSerializer):
    id = serializers.IntegerField(read_only=True)
    username = serializers.CharField(source="user.username", max_length=150)


class Members(ProjectView):
    serializer_class = MemberSerializer
    write_roles = OWNERS

    @extend_schema(responses=MemberSerializer(many=True))
    def get(self, request: Request, project_id: int) -> Response:
        return self.reply_page(self.project.members.select_related("user"))

    @extend_schema(responses={201: MemberSerializer})
    def post(self, request: Request, project_id: int) -> Response:
        body = self.validated(MemberSerializer)
        return self.reply(add_member(self.project, request.user, body["user"]["username"], body["role"]), 201)


class OneMember(ObjectView):
    queryset = Member.objects.select_related("user")
    serializer_class = MemberSerializer
    write_roles = OWNERS

    def get(self, request: Request, member_id: int) -> Response:
        return self.reply(self.object)

    @extend_schema(request=RoleSerializer)
    def patch(self, request: Request, member_id: int) -> Response:
        role = self.validated(RoleSerializer, partial=True).get("role", self.object.role)
        return self.reply(change_role(self.object, request.user, role))

    def delete(self, request: Request, member_id: int) -> Response:
        remove_member(self.object, request.user)
        return Response(status=204)


urlpatterns = [
    path("projects/<int:project_id>/members/", Members.as_view(), name="members"),
    path("members/<int:member_id>/", OneMember.as_view(), name="member"),
]
